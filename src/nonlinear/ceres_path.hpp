// The Ceres path, for nonlinear problems: what it tries, and in which order.
#pragma once

#include "adapt/solver_path.hpp"

namespace tiba::detail {

extern const SolverPath ceres_path;

}  // namespace tiba::detail
