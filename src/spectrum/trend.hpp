// What the real parts of some eigenvalues say about those of the rest.
#pragma once

#include "pencil/field.hpp"

namespace tiba::detail {

/// A trend is read from the last three quarters of at least this many.
inline constexpr int least_for_trend = 8;

struct Trend {
  double floor = -unbounded;  // of the real parts of the eigenvalues further on
  bool falls_for_ever = false;
};

/// `values` are all those nearest a shift to their left, in order, and `noise` is their error.
Trend trend_of(std::span<const Complex> values, Complex shift, double noise);

}  // namespace tiba::detail
