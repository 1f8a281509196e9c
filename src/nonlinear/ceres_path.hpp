// The Ceres path, for nonlinear problems: what it tries, and in which order.
#pragma once

#include "adapt/solver_path.hpp"

namespace tiba::detail {

/// The largest of the paper's grids that Ceres solves. Its steps there are dense.
inline constexpr int most_ceres_intervals = 300;

extern const SolverPath ceres_path;

}  // namespace tiba::detail
