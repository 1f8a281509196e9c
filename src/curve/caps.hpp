// Carries a function to a singular point or to infinity, from how it behaves on the way there.
#pragma once

#include "curve/patch.hpp"

namespace tiba::detail {

/// Replaces the patches between `point` and its nearest trustworthy rung by one with a cap.
/// `rungs` are edges of patches, each half as far from the point as the last.
void cap_point(std::vector<Patch>& patches, double point, const Vector& rungs);

/// The note on what lies beyond `rungs`, each of which is twice as far from `origin` as the last.
/// Drops the patches that its cap replaces.
Note cap_infinity(std::vector<Patch>& patches, double origin, const Vector& rungs);

}  // namespace tiba::detail
