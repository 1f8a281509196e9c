// For tests of the core's own parts.
#pragma once

#include "numeric/basics.hpp"
#include "support.hpp"

namespace tiba::detail {

inline Vector random_vector(int size, int seed, double scale = 1) {
  Noise noise(seed);
  Vector values(size);
  std::generate(values.begin(), values.end(), [&] { return scale * noise.next(); });
  return values;
}

inline double relative_gap(Vector a, const Vector& b) {
  add_scaled(a, -1, b);
  return largest(a) / largest(b);
}

}  // namespace tiba::detail
