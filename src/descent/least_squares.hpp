// Ceres's Levenberg-Marquardt method on the discrete equations of one grid.
#pragma once

#include "step/iterate.hpp"

namespace tiba::detail {

/// How far the first step may trust the linearization.
enum class Stride {
  bold,      // it is nearly Newton's
  cautious,  // damped in step with the residual, which keeps to the solution nearest the start
};

struct DescentOptions {
  double target;  // for the error that is left, relative to the scales
  int max_steps;
  double max_work;  // in evaluations of a panel
  Stride stride = Stride::bold;
};

struct Descent {
  bool converged = false;
  /// Roughly the largest residual, relative to what the scales would make of its row.
  double residual = unbounded;
};

/// Lowers the sum of squares of the residuals, until the steps show that the target is met or they
/// stop gaining. A singular Jacobian does no harm. Only integrals over t and the paper's grid need
/// a dense matrix; . At a fault, or if the work allowed would not pay for one step, it does
/// nothing.
Descent minimise_residual(FiniteProblem& problem, Iterate& iterate, const DescentOptions& options);

}  // namespace tiba::detail
