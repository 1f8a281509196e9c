#include "verdict/end_conditions.hpp"

#include "numeric/text.hpp"
#include "system/conversion.hpp"
#include "system/singular_end.hpp"
#include "verdict/probe.hpp"
#include "verdict/spikes.hpp"

namespace tiba::detail {
namespace {

/// Halving the last panel raises a response by this much if all solutions vanish like x^0.007.
constexpr double least_growth = 1.005;
/// A response this far below the scales may be all noise.
constexpr double least_response = 1e-3;
/// One this far above them, to the only condition at an end, is no spike. If it falls instead of
/// growing, it has grown until rounding rules it.
constexpr double huge_response = 1e6;
/// On a last panel below these shares of the interval, growth is no error of the panels: at the
/// first if it is plain, and at the second however slow.
constexpr double plain_growth = 1.5;
constexpr double share_for_plain_growth = 1e-8;
constexpr double share_for_any_growth = 1e-24;

/// Sources elsewhere that act this much more weakly than those at the end act only by rounding.
constexpr double confined_share = 1e-6;

Vector response_to_condition(const Iterate& iterate, int condition, const Scales& scales) {
  Vector forcing(iterate.system.size());
  forcing[iterate.system.condition_row(condition)] =
      iterate.system.scalars.conditions[condition].natural_change(scales);
  return iterate.solve(forcing);
}

/// Relative to the scales, at points of the coarse panels other than the last at `end`.
double size_away_from(int end, const Iterate& coarse, const Grid& grid, const Vector& dofs) {
  const Profile profile = to_profile(grid, dofs, false);
  const std::vector<Cell>& cells = coarse.grid().cells;
  double size = 0;
  for (int j = 0; j < count(profile.unknowns); ++j) {
    for (int p = 0; p < count(cells); ++p) {
      const bool is_last = p == coarse.grid().end_cell(end);
      const double inwards = is_last ? (end == 0 ? generic_fraction : -generic_fraction) : 0.0;
      size = std::max(size, std::abs(value_at(*profile.unknowns[j], cells[p].point(inwards))) /
                                coarse.scales[j]);
    }
  }
  return size;
}

/// How much more a change in the condition moves the solution on the finer panels. Growth that
/// only serves a spike in another condition does not count.
double growth_of_response(const Confirmation& confirmation, int condition, int end, bool is_alone) {
  const Iterate& coarse =
      confirmation.uncrowded != nullptr ? *confirmation.uncrowded : confirmation.coarse;
  const Iterate& fine = confirmation.fine;
  const Vector finer = response_to_condition(fine, condition, coarse.scales);
  const double size = size_away_from(end, coarse, fine.grid(), finer);
  if (size < least_response || needs_a_spike(fine, finer, condition)) {
    return 1;
  }
  const double growth =
      size / size_away_from(end, coarse, coarse.grid(),
                            response_to_condition(coarse, condition, coarse.scales));
  return is_alone && size > huge_response ? std::max(growth, 1 / growth) : growth;
}

Outcome idle_condition_outcome(const FiniteProblem& problem, const Iterate& iterate, int end) {
  return outcome_of(
      problem, iterate, Status::inaccurate,
      "the equation is singular at x = " +
          place(end == 0 ? problem.domain.from : problem.domain.to) +
          ", and a condition there picks no solution: a whole family meets it, or "
          "none does; give it at another point, or factor out the leading power of x");
}

}  // namespace

Finding end_conditions_pick_a_solution(const Confirmation& confirmation) {
  const Iterate& coarse = confirmation.coarse;
  const Grid& grid = coarse.grid();
  for (const int end : {0, 1}) {
    if (!is_singular_end(coarse.system, end)) {
      continue;
    }
    double growth = 1;
    const Small<int> conditions = conditions_at_end(coarse.system, end);
    for (const int condition : conditions) {
      growth = std::max(growth,
                        growth_of_response(confirmation, condition, end, conditions.size() == 1));
    }
    if (growth < least_growth + confirmation.problem.tolerance) {
      continue;
    }
    const auto explain = [&confirmation, end] {
      return idle_condition_outcome(confirmation.problem, confirmation.fine, end);
    };
    const int last = grid.end_cell(end);
    if (grid.cells[last].half_width() / grid.length() <
        (growth > plain_growth ? share_for_plain_growth : share_for_any_growth)) {
      return Objection{NoRemedy{}, explain};
    }
    SplitPanels grading{Tails(grid.cells.size()), Excess(grid.cells.size()), true};
    grading.tails[last].side = end == 0 ? -1 : 1;
    grading.excess[last] = spike_urgency;
    return Objection{std::move(grading), explain};
  }
  return no_objection;
}

std::optional<Outcome> refusal_for_singular_end(const FiniteProblem& problem,
                                                const Iterate& iterate) {
  const System& system = iterate.system;
  for (const int end : {0, 1}) {
    if (iterate.grid().cell_count() == 1 || !is_singular_end(system, end)) {
      continue;
    }
    Vector forcing = probe_forcing(iterate, 0);
    const double whole = iterate.norm(iterate.solve(forcing));
    std::fill_n(&forcing[system.equation_row(iterate.grid().end_cell(end), 0)], system.cell_rows(),
                0.0);
    for (const int condition : conditions_at_end(system, end)) {
      forcing[system.condition_row(condition)] = 0;
    }
    if (iterate.norm(iterate.solve(forcing)) < confined_share * whole) {
      return idle_condition_outcome(problem, iterate, end);
    }
  }
  return std::nullopt;
}

}  // namespace tiba::detail
