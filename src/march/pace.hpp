// Whether a march can arrive within the limit on its size.
#pragma once

#include "march/leg.hpp"

namespace tiba::detail {

/// Whether the panels up to `goal` will pass the limit, which must leave room to halve them. The
/// more of it they have used, the less the pace need show. `panel` is a grid of the same problem.
bool is_too_slow(const Leg& leg, const Grid& panel, double goal, double max_unknowns);

}  // namespace tiba::detail
