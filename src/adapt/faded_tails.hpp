// Parameters that rest on values far below the solution's scale.
#pragma once

#include "step/iterate.hpp"

namespace tiba::detail {

/// Newton's method stops once a step is small beside the scales. A tail that has faded below that
/// is still noise, and so is the Jacobian by a parameter that only the tail decides: the step in
/// that parameter is then small whether it is right or not. So this solves a converged iterate
/// again until the parameters' response to a forcing stays the same, if that response is large.
GridResult converge_in_faded_tails(const FiniteProblem& problem, Iterate& iterate,
                                   const GridSolver& solver, double accuracy);

}  // namespace tiba::detail
