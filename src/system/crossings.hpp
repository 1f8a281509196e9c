// Inner points where the leading coefficient of a nonlinear equation changes sign. A complex one
// does so only if it passes straight through zero.
#pragma once

#include "system/system.hpp"

namespace tiba::detail {

struct Crossing {
  int equation = 0;
  int slot = 0;   // of the highest derivative, or of the part of it with the larger coefficient
  Extent gap;     // between the nodes on either side
  double at = 0;  // by linear interpolation
  double slope = 0;
  /// A mode of the linearization becomes infinite there, as 1 / x does for x y' + y. A smooth
  /// solution has none of that mode, but nearly any change in the data has.
  bool is_singular = false;
};

/// For equations with one highest derivative, which is not an algebraic unknown.
std::vector<Crossing> find_crossings(const System& system);

/// The places of the singular ones, in rising order.
Vector singular_crossings(const System& system);

/// Whether one of those lies between two points.
inline bool has_crossing(const Vector& crossings, double left, double right) {
  const auto next = std::lower_bound(crossings.begin(), crossings.end(), left);
  return next != crossings.end() && *next <= right;
}

}  // namespace tiba::detail
