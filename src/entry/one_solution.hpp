// Chooses the solver for one solution of a model.
#pragma once

#include "adapt/solver_path.hpp"

namespace tiba::detail {

/// Solves on the grid and the interval that the model asks for.
Outcome outcome_along(const SolverPath& path, Model& model, Effort& effort);

/// The same for a user: it validates the model first, and turns a lack of memory into a status.
Solution solution_along(const SolverPath& path, Model& model, Effort& effort);

/// The model with this solution for its only guess. The solution must outlive it.
Model warm_started(Model model, const Solution& earlier);

/// For a solve that is only tried. It leaves a few times the work of one like it, and a few
/// milliseconds, for fallbacks and longer truncations.
Effort effort_for_a_try(const Model& model, double usual_work);

}  // namespace tiba::detail
