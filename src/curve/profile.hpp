// A state of a problem that belongs to no grid.
#pragma once

#include "curve/curve.hpp"

namespace tiba::detail {

/// Values for every unknown and parameter, in the model's order.
struct Profile {
  Small<CurvePointer, 2> unknowns;
  Vector parameters;
};

}  // namespace tiba::detail
