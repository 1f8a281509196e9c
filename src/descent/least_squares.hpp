// Ceres's Levenberg-Marquardt method on the discrete equations of one grid.
#pragma once

#include "descent/monitor.hpp"

namespace tiba::detail {

struct Descended {
  /// Roughly the largest, relative to what the scales would make of its row. It is infinite at a
  /// fault, or if the work allowed would not pay for one step.
  double residual = unbounded;
  Halt halt = Halt::none;
};

/// Lowers the sum of squares of the residuals, until the steps show that the target is met or they
/// stop gaining. A singular Jacobian does no harm, and only integrals over t and the paper's grid
/// need a large dense matrix.
Descended minimise_residual(FiniteProblem& problem, Iterate& iterate, DescentOptions options);

}  // namespace tiba::detail
