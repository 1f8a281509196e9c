#include "step/direct.hpp"

#include "system/jacobian.hpp"

namespace tiba::detail {
namespace {

/// Pivots chosen for scales that are off by this factor cost at most three digits.
constexpr double largest_drift = 1e3;
/// The first pass finds the scales and the second uses them. A third is seldom needed.
constexpr int most_passes = 3;
/// On a half-width below this share of the interval, rounding that the values do not show would
/// leave the slopes less than half their digits.
constexpr double tiny_panel_share = 1e-8;

/// Whether the ratios between the scales have moved too far for the old pivots.
bool scales_drifted(const Scales& before, const Scales& after) {
  for (int j = 1; j < count(before); ++j) {
    const double drift = (after[j] / after[0]) / (before[j] / before[0]);
    if (drift > largest_drift || drift < 1 / largest_drift) {
      return true;
    }
  }
  return false;
}

}  // namespace

GridResult solve_linear(FiniteProblem& problem, Iterate& iterate, bool polish) {
  System& system = iterate.system;
  if (const Fault fault = iterate.evaluate(problem, nullptr)) {
    return {.fault = fault};
  }
  // Across an interface, a flux may be the product of a huge factor and a slope that small.
  polish =
      polish || !iterate.layout().cuts.empty() ||
      std::any_of(system.grid.cells.begin(), system.grid.cells.end(), [&system](const Cell& cell) {
        return cell.half_width() < tiny_panel_share * system.grid.length();
      });
  for (int pass = 0; pass < most_passes; ++pass) {
    const Scales assumed = iterate.scales;
    iterate.factor();
    iterate.solver->solve(system, system.residual, iterate.dofs);
    negate(iterate.dofs);
    if (polish) {
      Vector defect;
      apply_jacobian(system, iterate.dofs, defect);
      add_scaled(defect, 1, system.residual);
      add_scaled(iterate.dofs, -1, iterate.solve(defect));
    }
    iterate.measure();
    if (!scales_drifted(assumed, iterate.scales)) {
      break;
    }
    iterate.solver->forget_factors();
  }
  return {.converged = all_finite(iterate.dofs)};
}

}  // namespace tiba::detail
