// Cholesky's method without roots, for a small symmetric matrix that is stored by columns.
#pragma once

#include <cstddef>

#include "numeric/packs.hpp"
#include "numeric/tiny_task.hpp"

namespace tiba::detail {

template <int Lanes>
struct SmallCholesky : Packs<Lanes> {
  using Index = std::ptrdiff_t;
  using Pack = typename Packs<Lanes>::Pack;
  using Packs<Lanes>::at;
  static constexpr int packs = 2;
  static constexpr int rows = packs * Lanes;

  /// The length of a column of `solve`.
  static constexpr Index stride_for(Index size) { return (size / rows + 1) * rows; }

  /// Each column of `bordered` is that of the matrix, then an entry of the right side, then zeros.
  /// It is destroyed. `work` has one column more, and the last gets the solution. It must be zero
  /// on and below its diagonal, and stays so. A direction in which rounding has made the matrix
  /// indefinite is left out of that.
  static void solve(double* bordered, Index size, double* work) {
    const Index stride = stride_for(size);
    // A pack that is read soon after one of its entries was written would wait for it. So L D of
    // L D L' stays in place, while the inverse of D and the rows of L go elsewhere.
    double inverses[most_tiny_variables];
    for (Index k = 0; k <= size; ++k) {
      double* const factors = work + k * stride;
      for (Index j = 0; j < k; ++j) {
        factors[j] = bordered[j * stride + k] * inverses[j];
      }
      if (k < size) {
        double* const column = bordered + k * stride;
        for (Index row = k / rows * rows; row < stride; row += rows) {
          subtract_columns(bordered + row, k, stride, factors, column + row);
        }
        inverses[k] = column[k] > 0 ? 1 / column[k] : 0.0;
      }
    }
    double* const solution = work + size * stride;
    for (Index k = size - 1; k > 0; --k) {
      const double known = solution[k];
      for (Index row = 0; row < k; row += Lanes) {
        at(solution + row).lanes -= at(work + k * stride + row).lanes * known;
      }
    }
  }

 private:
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
