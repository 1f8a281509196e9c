#include "verdict/families.hpp"

#include "numeric/text.hpp"
#include "step/inner_product.hpp"
#include "system/conversion.hpp"
#include "verdict/estimate.hpp"
#include "verdict/probe.hpp"
#include "verdict/rounding.hpp"
#include "verdict/tails.hpp"

namespace tiba::detail {
namespace {

/// Ceres's damping leaves a larger residual where the iteration runs off to flat equations.
constexpr double solved_residual = 1e-10;
/// A null vector with larger tails belongs to the panels, and not to the equations.
constexpr double smooth_tail = 1e-4;
/// The cosine between the null vector and the solution's slope, above which it is a shift in x.
constexpr double least_shift_likeness = 0.99;

/// Beside the other terms, a response this weak is none.
constexpr double flat_response = 1e-7;

bool is_shift(const Iterate& iterate, const Profile& profile, const Vector& null_vector) {
  Profile slopes{{}, Vector(profile.parameters.size())};
  for (const CurvePointer& curve : profile.unknowns) {
    slopes.unknowns.push_back(derivative(*curve));
  }
  const Vector shift =
      weighted_samples(iterate.grid(), to_dofs(iterate.grid(), slopes), iterate.scales);
  const Vector null = weighted_samples(iterate.grid(), null_vector, iterate.scales);
  return std::abs(dot(shift, null)) >
         least_shift_likeness * std::sqrt(dot(shift, shift) * dot(null, null));
}

/// A condition that the other members do not meet: the value where they differ most.
std::string pinning_condition(const FiniteProblem& problem, const Iterate& iterate,
                              const Profile& profile, const Vector& null_vector) {
  const Grid& grid = iterate.grid();
  std::string condition;
  double most = 0;
  for (int j = 0; j < problem.layout.unknowns; ++j) {
    for (int p = 0; p < grid.cell_count(); ++p) {
      const int centre = problem.layout.slot(j, 0);
      const double change = std::abs(grid.slots_at(p, 0, null_vector)[centre]) / iterate.scales[j];
      if (change > most) {
        most = change;
        const double at = grid.cells[p].point(0);
        condition = std::string(problem.model.unknowns[j].name) + "(" + with_digits(at, 6) +
                    ") == " + with_digits(value_at(*profile.unknowns[j], at), 6);
      }
    }
  }
  return condition.empty() ? "one on a parameter" : condition;
}

}  // namespace

bool has_gone_flat(const Iterate& iterate) {
  const Layout& layout = iterate.layout();
  const Grid& grid = iterate.grid();
  Small<double> responses(layout.slots.size());
  Small<bool> is_read(layout.slots.size());
  for (int i = 0; i < layout.unknowns; ++i) {
    Small<double> terms(layout.slots.size());
    for (int index = 0; index < count(terms); ++index) {
      const Slot& slot = layout.slots[index];
      for (int p = 0; p < grid.cell_count(); ++p) {
        terms[index] =
            std::max(terms[index], largest(iterate.system.partial(p, i, index), panel_nodes));
      }
      terms[index] *= iterate.scales[slot.unknown] / integer_power(grid.length(), slot.order);
    }
    const double most = largest(terms.data(), count(terms)) + near_underflow;
    for (int index = 0; index < count(terms); ++index) {
      responses[index] = std::max(responses[index], terms[index] / most);
      is_read[index] = is_read[index] || layout.reads(i, index);
    }
  }
  for (int j = 0; j < layout.unknowns; ++j) {
    if (is_read[layout.slot(j, 0)] && responses[layout.slot(j, 0)] < flat_response) {
      return true;
    }
  }
  return false;
}

std::optional<Outcome> family_member(FiniteProblem& problem, const Iterate& coarse, Iterate& fine,
                                     double residual) {
  if (residual > solved_residual || largest(fine.dofs.data(), fine.grid().function_dofs()) == 0 ||
      fine.evaluate(problem, &fine.dofs)) {
    return std::nullopt;
  }
  fine.factor();
  const Vector forcing = probe_forcing(fine, 0);
  const Vector response = fine.solve(forcing);
  const double amplification = fine.norm(response);
  if (!std::isfinite(amplification) ||
      !own_terms_are_singular(fine, forcing, response, problem.tolerance)) {
    return std::nullopt;
  }
  Vector null_vector(response.size());
  add_scaled(null_vector, 1 / amplification, response);
  const Tails tails = tails_of(fine.grid(), null_vector, fine.scales);
  if (std::any_of(tails.begin(), tails.end(),
                  [](const Tail& tail) { return tail.error > smooth_tail; })) {
    return std::nullopt;
  }
  Outcome member = outcome_of(problem, fine, Status::inaccurate, "");
  member.is_one_of_a_family = true;
  member.error =
      residual +
      relative_difference(fine, member.profile, to_profile(coarse.grid(), coarse.dofs, false)).size;
  member.message =
      std::string("the solution is one of a family, or too close to one to tell") +
      (is_shift(fine, member.profile, null_vector) ? ", since it may slide along x" : "") +
      "; the values are those of the member nearest the start. To pin it, add a condition such "
      "as " +
      pinning_condition(problem, fine, member.profile, null_vector) +
      " together with a parameter that breaks the symmetry, as k does in a term k * d1(y)" +
      (problem.model.is_complex ? ", or for a free phase in 1i * k * u" : "") +
      ". If one of the conditions follows from the others, replace that instead";
  return member;
}

}  // namespace tiba::detail
