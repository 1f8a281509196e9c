// Equations that are defined only where an unknown is not negative, as y'' = sqrt(y) is.
//
// At a free boundary such an unknown often touches zero, and any iterate dips below. Equations that
// read its absolute value have room for that, and the same solutions as long as it stays positive.
#pragma once

#include "verdict/outcome.hpp"

namespace tiba::detail {

/// Makes the equations read the absolute value of each such unknown, and lists those. They are
/// tried at the point `at`.
std::vector<int> mirror_at_zero(Model& model, double at);

/// Whether the listed unknowns are nowhere negative by more than this share of their size.
bool stay_positive(const Profile& profile, const std::vector<int>& unknowns, double share);

}  // namespace tiba::detail
