// What differs between the direct path and the Ceres path. The uniform grid and infinite intervals
// are built on either.
#pragma once

#include "verdict/outcome.hpp"

namespace tiba::detail {

/// In both, `start` is null or close to a solution.
struct SolverPath {
  /// Solves on panels that it adapts, and gives the verdict.
  Outcome (*on_panels)(FiniteProblem& problem, const Profile* start);
  /// Solves on the iterate's own grid.
  GridResult (*on_grid)(FiniteProblem& problem, Iterate& iterate, const Profile* start);
};

}  // namespace tiba::detail
