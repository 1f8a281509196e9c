// Signs that no grid within the limit on its size could resolve a problem.
#pragma once

#include "verdict/tails.hpp"

namespace tiba::detail {

/// Whether the data on the rough panels would still be rough if they were all split as far as
/// `max_unknowns` allows.
bool data_stays_rough(const System& system, const Tails& tails, double max_unknowns);

}  // namespace tiba::detail
