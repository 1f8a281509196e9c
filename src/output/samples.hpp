// What the writers share: named curves, and the points to sample them at.
#pragma once

#include <string>

#include "curve/curve.hpp"

namespace tiba::detail {

struct Column {
  std::string name;
  const Curve* curve;
};

/// Points on every panel, closer together where the curve bends more, in rising order.
Vector sample_points(const Curve& curve);

}  // namespace tiba::detail
