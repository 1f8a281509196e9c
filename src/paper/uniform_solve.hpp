// Solves on the paper's grid, and chooses M if the user has not.
#pragma once

#include "adapt/solver_path.hpp"

namespace tiba::detail {

/// Throws std::invalid_argument for a problem outside the paper's class.
Outcome solve_on_uniform_grid(FiniteProblem& problem, const SolverPath& path);

}  // namespace tiba::detail
