// Cholesky's method without roots, for a small symmetric matrix.
#pragma once

#include "numeric/buffer.hpp"

namespace tiba::detail {

class Cholesky {
 public:
  /// The size must be the same at each call. A direction in which rounding has made the matrix
  /// indefinite is left out of each solution.
  void factor(const double* matrix, int size);
  void solve(double* right_side) const;

 private:
  int size_ = 0;
  int stride_ = 0;
  Buffer numbers_;  // as Simd::decompose leaves them
};

}  // namespace tiba::detail
