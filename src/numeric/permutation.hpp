// The sign that a reordering gives to a determinant.
#pragma once

#include "numeric/basics.hpp"

namespace tiba::detail {

/// 1 or -1. `order` holds each index once.
inline int permutation_sign(Small<int, 64> order) {
  int sign = 1;
  for (int i = 0; i < count(order); ++i) {
    for (; order[i] != i; sign = -sign) {
      std::swap(order[i], order[order[i]]);
    }
  }
  return sign;
}

/// 1 or -1, for the product of values that lie `stride` apart.
inline int product_sign(const double* values, int size, std::size_t stride = 1) {
  int sign = 1;
  for (int i = 0; i < size; ++i) {
    sign = values[i * stride] < 0 ? -sign : sign;
  }
  return sign;
}

}  // namespace tiba::detail
