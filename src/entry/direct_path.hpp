// The direct path, for linear problems.
#pragma once

#include "adapt/solver_path.hpp"

namespace tiba::detail {

extern const SolverPath direct_path;

}  // namespace tiba::detail
