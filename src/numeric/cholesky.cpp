#include "numeric/cholesky.hpp"

#include "numeric/basics.hpp"
#include "numeric/simd.hpp"

namespace tiba::detail {

void Cholesky::factor(const double* matrix, int size) {
  if (!numbers_) {
    size_ = size;
    stride_ = (size + 7) / 8 * 8;
    numbers_ = Buffer(static_cast<std::size_t>(stride_) * size);
    std::fill_n(numbers_.data(), stride_ * size, 0.0);
  }
  for (int column = 0; column < size; ++column) {
    std::copy_n(matrix + column * size, size, numbers_.data() + column * stride_);
  }
  simd().decompose(numbers_.data(), size, stride_);
}

void Cholesky::solve(double* right_side) const {
  const double* const numbers = numbers_.data();
  for (int k = 0; k < size_; ++k) {
    const double* const column = numbers + k * stride_;
    right_side[k] *= column[k];
    add_scaled(right_side + k + 1, -right_side[k], column + k + 1, size_ - k - 1);
  }
  for (int k = size_ - 1; k >= 0; --k) {
    const double* const column = numbers + k * stride_;
    right_side[k] -= column[k] * dot(column + k + 1, right_side + k + 1, size_ - k - 1);
  }
}

}  // namespace tiba::detail
