// Chooses the solver for one solution of a model.
#pragma once

#include "adapt/solver_path.hpp"

namespace tiba::detail {

/// Solves on the grid and the interval that the model asks for.
Outcome outcome_along(const SolverPath& path, Model& model, Effort& effort);

}  // namespace tiba::detail
