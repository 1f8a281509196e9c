// Where a curve is unbounded.
#pragma once

#include "curve/curve.hpp"

namespace tiba::detail {

/// The pieces that sit on a point where the curve is unbounded, and hold no more than its sign.
std::vector<int> poles(const Curve& curve);

/// The size of a curve away from its poles.
double ordinary_size(const Curve& curve);

}  // namespace tiba::detail
