// Makes a condition such as y(b) == 0 hold exactly, so that a query can tell that zero from a tail
// that has only faded.
#pragma once

#include "curve/profile.hpp"
#include "tiba/detail/model.hpp"

namespace tiba::detail {

/// Changes no curve by more than the rounding of its largest value.
void enforce_end_zeros(const Model& model, const Profile& profile);

}  // namespace tiba::detail
