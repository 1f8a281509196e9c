// Ceres's TinySolver. On a small system, its general solver spends most of its time in setting up.
#pragma once

#include "descent/monitor.hpp"
#include "descent/scaled_system.hpp"

namespace tiba::detail {

/// One run of at most `max_steps`, on a dense system.
void descend_with_tiny_solver(ScaledSystem& system, Monitor& monitor, int max_steps);

}  // namespace tiba::detail
