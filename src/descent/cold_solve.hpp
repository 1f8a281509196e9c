// Who solves a nonlinear problem on one grid: Ceres, Newton's method, or one after the other.
#pragma once

#include "step/iterate.hpp"

namespace tiba::detail {

/// From a start that may be far off. Ceres solves a small system. On a large one Newton's method
/// has the first try, and Ceres takes over if that fails; and so if Ceres's first step is uphill.
GridResult solve_from_cold(FiniteProblem& problem, Iterate& iterate, bool is_evaluated = false);

/// Ceres, to an error of `accuracy`. The Newton correction at its answer confirms that, since a
/// small residual need not mean a small error. Newton's method goes on if it does not.
GridResult solve_by_ceres(FiniteProblem& problem, Iterate& iterate, double accuracy, int max_steps,
                          double max_work = unbounded);

/// For an iterate that comes from a solution on other panels: Newton's method, and Ceres if that
/// fails on a grid that is still small.
GridSolver rescuing_solver(FiniteProblem& problem);

}  // namespace tiba::detail
