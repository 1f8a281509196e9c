#include "verdict/singular.hpp"

#include "step/inner_product.hpp"
#include "system/conversion.hpp"
#include "system/rates.hpp"
#include "system/singular_end.hpp"
#include "verdict/contrast.hpp"
#include "verdict/end_conditions.hpp"
#include "verdict/spikes.hpp"
#include "verdict/turning_points.hpp"

namespace tiba::detail {
namespace {

/// Growth by e^25, or 7e10, leaves too few digits to tell a regular problem from a singular one.
constexpr double undecidable_e_folds = 25;
/// A power of x is allowed for within one such part of the interval from a singular end.
constexpr double end_zone_parts = 50;
/// A highest derivative this small beside the dofs is within the accuracy of a null vector.
constexpr double vanishing_derivative = 1e-10;
/// A standing wave turns through about pi across the interval, and keeps this share of its
/// largest size in every quarter.
constexpr double least_wave_radians = 3;
constexpr double least_wave_share = 0.1;

/// Panels that do not resolve the null space can make a consistent source look this inconsistent.
constexpr double most_when_unresolved = 1e11;

/// Whether solutions grow and decay so much across the interval that a regular problem could be
/// singular to working precision. The powers of x at a singular end do not count.
bool has_exponential_range(const System& system) {
  const Grid& grid = system.grid;
  const bool singular_left = is_singular_end(system, 0);
  const bool singular_right = is_singular_end(system, 1);
  double e_folds = 0;
  for (int p = 0; p < grid.cell_count(); ++p) {
    for (int node = 0; node < panel_nodes; ++node) {
      const double at = system.points(p)[node];
      const double to_end = std::min(singular_left ? at - grid.domain.from : unbounded,
                                     singular_right ? grid.domain.to - at : unbounded);
      const Rates rates = local_rates(system, p, node, 1 / grid.length());
      const double rate = rates.growing + rates.decaying;
      e_folds +=
          grid.cells[p].half_width() * gauss_rule().weights[node] *
          std::max(0.0, rate - (to_end < grid.length() / end_zone_parts ? highest_end_power / to_end
                                                                        : 0.0));
    }
  }
  return e_folds > undecidable_e_folds;
}

/// A polynomial of lower degree than the order is in the null space exactly, or not at all.
bool is_low_polynomial(const Grid& grid, const Vector& dofs) {
  double highest = 0;
  for (int p = 0; p < grid.cell_count(); ++p) {
    for (int j = 0; j < grid.layout->unknowns; ++j) {
      highest = std::max(highest, largest(&dofs[grid.offset(p, j)], panel_nodes));
    }
  }
  return highest <= vanishing_derivative * largest(dofs);
}

/// A standing wave across the whole interval is a resonance, whatever other modes grow and decay.
bool is_standing_wave(const Iterate& iterate, const Vector& dofs) {
  const Grid& grid = iterate.grid();
  std::array<double, 4> quarters{};
  for (int p = 0; p < grid.cell_count(); ++p) {
    std::array<double, panel_nodes> values;
    grid.at_nodes(p, iterate.layout().slots.front(), dofs, values.data());
    for (int node = 0; node < panel_nodes; ++node) {
      if (local_rates(iterate.system, p, node, 1 / grid.length()).oscillating * grid.length() <
          least_wave_radians) {
        return false;
      }
      const double fraction = (iterate.system.points(p)[node] - grid.domain.from) / grid.length();
      double& size = quarters[std::min(3, static_cast<int>(4 * fraction))];
      size = std::max(size, std::abs(values[node]));
    }
  }
  return *std::min_element(quarters.begin(), quarters.end()) > least_wave_share * largest(quarters);
}

Outcome undecided(const FiniteProblem& problem, const Iterate& iterate) {
  if (std::optional<Outcome> refused = refusal_for_valley(problem, iterate)) {
    return *std::move(refused);
  }
  return outcome_of(problem, iterate, Status::inaccurate,
                    "the problem is singular or extremely ill-conditioned, and double precision "
                    "cannot tell which; make it milder, shorten the interval, or move a condition "
                    "to where the solutions are largest");
}

}  // namespace

std::optional<Outcome> refusal_if_undecidable(const FiniteProblem& problem, const Iterate& iterate,
                                              const NullSpace& null_space) {
  const Vector& first = null_space.vectors.front().dofs;
  if (is_low_polynomial(iterate.grid(), first) || !has_exponential_range(iterate.system) ||
      is_standing_wave(iterate, first)) {
    return std::nullopt;
  }
  return undecided(problem, iterate);
}

Outcome singular_verdict(const FiniteProblem& problem, Iterate& iterate, NullSpace null_space,
                         double target) {
  const std::string caveat =
      " (a problem this close to singular cannot be told from a very ill-conditioned one)";
  const bool unresolved = misses_anywhere(null_space.excess);
  const bool consistent = null_space.inconsistency < most_consistent;
  if (std::optional<Outcome> refused = refusal_for_contrast(problem, iterate, null_space)) {
    return *std::move(refused);
  }
  // What only the panels make singular is no property of the problem.
  const auto is_spike = [&iterate](const NullVector& null) {
    return needs_a_spike(iterate, null.dofs);
  };
  const bool spurious = count(null_space.vectors) > largest_nullity(iterate.layout()) ||
                        std::any_of(null_space.vectors.begin(), null_space.vectors.end(), is_spike);
  if (std::optional<Outcome> refused = refusal_for_singular_end(problem, iterate);
      refused && (spurious || !consistent)) {
    return *std::move(refused);
  }
  if (spurious || (unresolved && !consistent && null_space.inconsistency < most_when_unresolved)) {
    return undecided(problem, iterate);
  }
  if (!consistent) {
    Outcome outcome =
        outcome_of(problem, iterate, Status::no_solution,
                   "the problem is singular, and its source and conditions contradict "
                   "each other; check for resonance, or for fluxes that do not balance" +
                       caveat);
    outcome.profile = {};
    return outcome;
  }
  iterate.dofs = std::move(null_space.particular);
  std::vector<Vector> basis = complex_basis(iterate, null_space.vectors);
  const bool is_complex = !basis.empty();
  for (int k = 0; k < count(null_space.vectors) && !is_complex; ++k) {
    basis.push_back(std::move(null_space.vectors[k].dofs));
  }
  Outcome outcome = outcome_of(
      problem, iterate, Status::infinitely_many,
      "the problem is singular, with a null space of dimension " + std::to_string(basis.size()) +
          (problem.model.is_complex && !is_complex ? " over the real numbers" : "") +
          "; change a condition to single out one solution" + caveat,
      target);
  for (Vector& dofs : basis) {
    normalise(iterate.grid(), dofs, is_complex);
    outcome.null_space.push_back(
        to_profile(iterate.grid(), dofs, true, problem.mesh(iterate.grid())));
  }
  return outcome;
}

Outcome singular_linearization(const FiniteProblem& problem, const Iterate& iterate) {
  if (std::optional<Outcome> refused = refusal_for_valley(problem, iterate)) {
    return *std::move(refused);
  }
  if (has_exponential_range(iterate.system)) {
    return outcome_of(problem, iterate, Status::inaccurate,
                      "the position of a layer or a pulse is too ill-conditioned for double "
                      "precision; fix it by a condition at an inner point, or use a symmetry");
  }
  return outcome_of(problem, iterate, Status::not_converged,
                    "no isolated solution was found: the iteration ran off to where the equations "
                    "are flat, or reached one of a family of solutions; check that one exists, or "
                    "add a condition that fixes its phase or its level");
}

}  // namespace tiba::detail
