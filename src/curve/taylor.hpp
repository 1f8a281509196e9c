// Polynomials in the distance from a point, lowest power first.
#pragma once

#include "numeric/basics.hpp"

namespace tiba::detail {

inline Vector taylor_derivative(const Vector& taylor) {
  Vector slope;
  for (int k = 1; k < count(taylor); ++k) {
    slope.push_back(k * taylor[k]);
  }
  return slope;
}

/// The distance may be infinite.
inline double sum_taylor(const Vector& taylor, double distance) {
  double total = 0;
  for (int k = count(taylor) - 1; k >= 0; --k) {
    total = (total == 0 ? 0.0 : total * distance) + taylor[k];
  }
  return total;
}

}  // namespace tiba::detail
