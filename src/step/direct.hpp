// Solves a linear problem on one grid.
#pragma once

#include "step/iterate.hpp"

namespace tiba::detail {

/// One direct solve. With `polish`, a step of iterative refinement follows.
GridResult solve_linear(FiniteProblem& problem, Iterate& iterate, bool polish);

}  // namespace tiba::detail
