// Zeros and extremes as a user gets them: right, or a std::domain_error that says why not.
#pragma once

#include "curve/curve.hpp"

namespace tiba::detail {

/// In rising order. A pole is none, nor is a jump across zero or a stretch that has only faded.
Vector checked_roots(const Curve& curve);

/// Where the curve changes sign, as far as that can be told. It does not throw.
Vector crossings(const Curve& curve);

struct Extreme {
  double at = 0;
  double value = 0;
};

/// Where sign * curve is largest, or tends to its bound. The value is infinite at a pole.
Extreme checked_extreme(const Curve& curve, double sign);

}  // namespace tiba::detail
