// Panels on which any mode with a given eigenvalue could show. A search cannot find, and so cannot
// refine for, a mode that its panels have no room for.
#pragma once

#include "system/system.hpp"

namespace tiba::detail {

/// For each panel of a system, into how many pieces to cut it: for its waves, and for a narrow well
/// that its nodes only hint at. Waves may be `slack` times too fast.
Vector pieces_for_rates(const System& system, double slack = 1);

}  // namespace tiba::detail
