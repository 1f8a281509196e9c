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

bool needs_polish(const Grid& grid) {
  // Across an interface, a flux may be the product of a huge factor and a slope that small.
  return !grid.layout->cuts.empty() ||
         std::any_of(grid.cells.begin(), grid.cells.end(), [&grid](const Cell& cell) {
           return cell.half_width() < tiny_panel_share * grid.length();
         });
}

void cancel_rows(const Iterate& iterate, const Vector& rows, bool polish, Vector& dofs) {
  iterate.solver->solve(iterate.system, rows, dofs);
  negate(dofs);
  if (polish) {
    Vector defect;
    apply_jacobian(iterate.system, dofs, defect);
    add_scaled(defect, 1, rows);
    add_scaled(dofs, -1, iterate.solve(defect));
  }
}

GridResult solve_linear(FiniteProblem& problem, Iterate& iterate, bool polish) {
  const Fault fault = iterate.evaluate(problem, nullptr);
  return fault ? GridResult{.fault = fault} : solve_evaluated(iterate, polish);
}

GridResult solve_evaluated(Iterate& iterate, bool polish) {
  const System& system = iterate.system;
  polish = polish || needs_polish(system.grid);
  for (int pass = 0; pass < most_passes; ++pass) {
    const Scales assumed = iterate.scales;
    iterate.factor();
    cancel_rows(iterate, system.residual, polish, iterate.dofs);
    iterate.measure();
    if (!scales_drifted(assumed, iterate.scales)) {
      break;
    }
    iterate.solver->forget_factors();
  }
  return {.converged = all_finite(iterate.dofs)};
}

}  // namespace tiba::detail
