// Infinite intervals: the far conditions are set at the end of a finite part, which grows until
// the solution stops changing.
#pragma once

#include "adapt/solver_path.hpp"

namespace tiba::detail {

/// `start`, if not null, is a solution on a truncation of the interval.
Outcome solve_to_infinity(const Model& model, Effort& effort, const SolverPath& path,
                          const Profile* start = nullptr);

}  // namespace tiba::detail
