// Inner points where the leading coefficient of a nonlinear equation changes sign.
#pragma once

#include "system/system.hpp"

namespace tiba::detail {

/// Those at which a mode of the linearization becomes infinite, as 1 / x does for x y' + y, in
/// rising order. A smooth solution has none of that mode, but nearly any change in the data has.
Vector singular_crossings(const System& system);

/// Whether one of `crossings` lies between two points.
inline bool has_crossing(const Vector& crossings, double left, double right) {
  const auto next = std::lower_bound(crossings.begin(), crossings.end(), left);
  return next != crossings.end() && *next <= right;
}

}  // namespace tiba::detail
