// The starts that a problem with unknown ends is tried from, and their order.
#pragma once

#include "verdict/outcome.hpp"

namespace tiba::detail {

/// From one interval, with hardly any work for fallbacks.
Outcome try_interval(const Model& model, Effort& effort, Interval reference);

Outcome solve_for_ends(const Model& model, Effort& effort);

}  // namespace tiba::detail
