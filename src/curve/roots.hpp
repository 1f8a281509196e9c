// Zeros and extremes of a curve.
#pragma once

#include "curve/curve.hpp"

namespace tiba::detail {

/// The zeros, in rising order. A pole is none.
Vector roots(const Curve& curve);

/// Where sign * curve is largest.
std::pair<double, Side> extreme_point(const Curve& curve, double sign);

}  // namespace tiba::detail
