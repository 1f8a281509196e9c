// Cholesky's method without roots, for a small symmetric matrix that is stored by columns.
#pragma once

#include <cstddef>

#include "numeric/packs.hpp"
#include "numeric/tiny_task.hpp"

namespace tiba::detail {

/// The columns, and the right side, are padded with zeros to `stride`, a multiple of `rows`.
template <int Lanes>
struct SmallCholesky : Packs<Lanes> {
  using Index = std::ptrdiff_t;
  using Pack = typename Packs<Lanes>::Pack;
  using Packs<Lanes>::at;
  static constexpr int packs = 2;
  static constexpr int rows = packs * Lanes;

  /// Leaves L D of L D L' below the diagonal, the inverse of D on it, and L' above it. A direction
  /// in which rounding has made the matrix indefinite is left out of each solution.
  static void decompose(double* matrix, Index size, Index stride) {
    for (Index k = 0; k < size; ++k) {
      double* const column = matrix + k * stride;
      double factors[most_tiny_variables];
      for (Index j = 0; j < k; ++j) {
        factors[j] = matrix[j * stride + k] * matrix[j * stride + j];
      }
      for (Index row = k / rows * rows; row < stride; row += rows) {
        subtract_columns(matrix + row, k, stride, factors, column + row);
      }
      for (Index j = 0; j < k; ++j) {
        column[j] = factors[j];
      }
      column[k] = column[k] > 0 ? 1 / column[k] : 0.0;
    }
  }

  static void solve(const double* matrix, Index size, Index stride, double* right_side) {
    double solution[most_tiny_variables];
    for (Index k = 0; k < size; ++k) {
      const double* const column = matrix + k * stride;
      solution[k] = right_side[k] * column[k];
      subtract(column, solution[k], (k + 1) / Lanes * Lanes, size, right_side);
    }
    for (Index k = 0; k < size; ++k) {
      right_side[k] = solution[k];
    }
    for (Index k = size - 1; k >= 0; --k) {
      solution[k] = right_side[k];
      subtract(matrix + k * stride, solution[k], 0, k, right_side);
    }
    for (Index k = 0; k < size; ++k) {
      right_side[k] = solution[k];
    }
  }

 private:
  /// Works in whole packs, so it spoils entries of `from` on both sides of the range.
  static void subtract(const double* column, double factor, Index first, Index end, double* from) {
    for (Index row = first; row < end; row += Lanes) {
      at(from + row).lanes -= at(column + row).lanes * factor;
    }
  }

  static void subtract_columns(const double* first, Index columns, Index stride,
                               const double* factors, double* from) {
    Pack even[packs] = {};
    Pack odd[packs] = {};
    Index j = 0;
    for (; j + 1 < columns; j += 2, first += 2 * stride) {
#pragma GCC unroll 2
      for (int p = 0; p < packs; ++p) {
        even[p] += at(first + p * Lanes).lanes * factors[j];
        odd[p] += at(first + stride + p * Lanes).lanes * factors[j + 1];
      }
    }
#pragma GCC unroll 2
    for (int p = 0; p < packs; ++p) {
      if (j < columns) {
        even[p] += at(first + p * Lanes).lanes * factors[j];
      }
      at(from + p * Lanes).lanes -= even[p] + odd[p];
    }
  }
};

}  // namespace tiba::detail
