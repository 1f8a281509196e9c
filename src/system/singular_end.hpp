// Ends at which a coefficient is unbounded, as on the axis of a sphere.
#pragma once

#include "system/system.hpp"

namespace tiba::detail {

/// Whether a coefficient of the first-order form rises like a power towards the left end (0) or
/// the right end (1). It is judged from three nodes, so a regular end may pass too.
bool is_singular_end(const System& system, int end);

/// The conditions that read a value at that end, apart from those that stand for regularity.
Small<int> conditions_at_end(const System& system, int end);

/// On an axis the end panel has a spike in place of the unbounded solution, which a condition on
/// the value should pin down. But Gauss nodes give that spike no value at the end. So such a
/// condition gains a multiple of the panel's tail, which is large for the spike alone. The system
/// must have just been evaluated at `dofs`.
void pin_axis_spikes(System& system, const Vector* dofs);

}  // namespace tiba::detail
