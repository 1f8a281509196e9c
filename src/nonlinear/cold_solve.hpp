// Solves a nonlinear problem on one grid, from a start that may be far off.
#pragma once

#include "step/iterate.hpp"

namespace tiba::detail {

/// Up to `ceres_steps` of Ceres, then Newton's method.
GridResult solve_from_cold(FiniteProblem& problem, Iterate& iterate, int ceres_steps);

}  // namespace tiba::detail
