// Ceres's TinySolver, with the widest vector instructions that are worth having for it.
#pragma once

#include "numeric/tiny_task.hpp"

namespace tiba::detail {

/// Runs the Levenberg-Marquardt method, from variables that are all zero.
void run_tiny_solver(const TinyTask& task);

}  // namespace tiba::detail
