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

/// For a matrix stored by columns.
inline Vector product(const Vector& matrix, const Vector& vector) {
  Vector out(matrix.size() / vector.size());
  for (std::size_t k = 0; k < matrix.size(); ++k) {
    out[k % out.size()] += matrix[k] * vector[k / out.size()];
  }
  return out;
}

}  // namespace tiba::detail
