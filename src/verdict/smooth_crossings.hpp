// The check that a solution really passes through a zero of its leading coefficient.
#pragma once

#include "verdict/estimate.hpp"

namespace tiba::detail {

/// Unless the other terms vanish there too, the highest derivative has a pole. The panels then join
/// the two sides with a jump in the next derivative that only their own places decide.
Finding crossings_are_smooth(const Confirmation& confirmation);

}  // namespace tiba::detail
