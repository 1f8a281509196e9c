// The bodies behind Simd. This file is compiled once for each instruction set, so it must use
// no inline function that another file could share: the linker would keep just one copy.
#pragma once

#include <cstdint>

#include "numeric/simd.hpp"

namespace tiba::detail {

template <int Lanes>
struct VectorOf {
  typedef double Type  // NOLINT(modernize-use-using): GCC drops the attribute from an alias
      __attribute__((vector_size(8 * Lanes), aligned(8), may_alias));
};

template <int Lanes>
struct SimdLoops {
  using Pack = typename VectorOf<Lanes>::Type;
  static constexpr int per_panel = panel_nodes / Lanes;

  static Pack& at(double* data) { return *reinterpret_cast<Pack*>(data); }
  static const Pack& at(const double* data) { return *reinterpret_cast<const Pack*>(data); }

  template <int Rows>
  static void multiply_block(const double* matrix, int stride, int columns, const double* vector,
                             double factor, double* out) {
    constexpr int packs = Rows / Lanes;
    Pack even[packs] = {};
    Pack odd[packs] = {};
    int column = 0;
    for (; column + 1 < columns; column += 2, matrix += 2 * stride) {
#pragma GCC unroll 12
      for (int p = 0; p < packs; ++p) {
        even[p] += at(matrix + p * Lanes) * vector[column];
        odd[p] += at(matrix + stride + p * Lanes) * vector[column + 1];
      }
    }
#pragma GCC unroll 12
    for (int p = 0; p < packs; ++p) {
      if (column < columns) {
        even[p] += at(matrix + p * Lanes) * vector[column];
      }
      at(out + p * Lanes) = (even[p] + odd[p]) * factor;
    }
  }

  static void multiply(const double* matrix, int rows, int columns, const double* vector,
                       double factor, double* out) {
    int row = 0;
    for (; row + 16 <= rows; row += 16) {
      multiply_block<16>(matrix + row, rows, columns, vector, factor, out + row);
    }
    if (row < rows) {
      multiply_block<8>(matrix + row, rows, columns, vector, factor, out + row);
    }
  }

  static void add_weighted(const double* matrix, int columns, const double* weights, double factor,
                           double* out, int out_stride) {
    Pack scaled[per_panel];
#pragma GCC unroll 8
    for (int p = 0; p < per_panel; ++p) {
      scaled[p] = at(weights + p * Lanes) * factor;
    }
    for (int column = 0; column < columns; ++column, matrix += panel_nodes, out += out_stride) {
#pragma GCC unroll 8
      for (int p = 0; p < per_panel; ++p) {
        at(out + p * Lanes) += scaled[p] * at(matrix + p * Lanes);
      }
    }
  }

  /// Orders entries by magnitude, and carries a position in bits that do not matter for that.
  static constexpr std::uint64_t position_mask = 0xFFFF;
  static std::uint64_t ranked(const double* entry, int position) {
    std::uint64_t bits = 0;
    __builtin_memcpy(&bits, entry, sizeof bits);
    return ((bits << 1U) & ~position_mask) | static_cast<std::uint64_t>(position);
  }

  /// Turns the pivot column of row k into the multipliers that clear it.
  static void make_multipliers(double* column, int rows, int k, double inverse) {
    constexpr double counting[8] = {0, 1, 2, 3, 4, 5, 6, 7};
    for (int row = 0; row < rows; row += Lanes) {
      const Pack distance = at(counting) + static_cast<double>(row - k);
      at(column + row) = distance == 0 ? Pack{} : at(column + row) * -inverse;
    }
  }

  /// FixedRows is 0 where the number of rows is known only at run time.
  template <int FixedRows>
  static bool eliminate_rows(double* __restrict matrix, int any_rows, int columns,
                             int* __restrict order, double* __restrict inverse_pivots) {
    const int rows = FixedRows != 0 ? FixedRows : any_rows;
    bool regular = true;
    std::uint64_t best = 0;
    for (int j = 0; j < columns; ++j) {
      order[j] = j;
      const std::uint64_t rank = ranked(matrix + j * rows, j);
      best = rank > best ? rank : best;
    }
    for (int k = 0; k < rows; ++k) {
      const int position = static_cast<int>(best & position_mask);
      const int chosen = order[position];
      order[position] = order[k];
      order[k] = chosen;
      double* const pivot_column = matrix + chosen * rows;
      regular = regular && pivot_column[k] != 0;
      inverse_pivots[k] = pivot_column[k] != 0 ? 1 / pivot_column[k] : 1e16;
      make_multipliers(pivot_column, rows, k, inverse_pivots[k]);
      Pack held[per_panel];
#pragma GCC unroll 8
      for (int p = 0; p < per_panel; ++p) {
        held[p] = at(pivot_column + p * Lanes);
      }
      const int next = k + 1 < rows ? k + 1 : k;
      best = 0;
      for (int j = k + 1; j < columns; ++j) {
        double* const column = matrix + order[j] * rows;
        const double entry = column[k];
        if (FixedRows == panel_nodes || entry != 0) {
#pragma GCC unroll 8
          for (int p = 0; p < per_panel; ++p) {
            at(column + p * Lanes) += held[p] * entry;
          }
          for (int row = panel_nodes; row < rows; row += Lanes) {
            at(column + row) += at(pivot_column + row) * entry;
          }
        }
        const std::uint64_t rank = ranked(column + next, j);
        best = rank > best ? rank : best;
      }
    }
    return regular;
  }

  static bool eliminate(double* matrix, int rows, int columns, int* order, double* inverse_pivots) {
    return rows == panel_nodes
               ? eliminate_rows<panel_nodes>(matrix, rows, columns, order, inverse_pivots)
               : eliminate_rows<0>(matrix, rows, columns, order, inverse_pivots);
  }

  static void substitute(const double* __restrict matrix, int rows, const int* order,
                         double* __restrict column) {
    for (int k = 0; k < rows; ++k) {
      const double* const multipliers = matrix + order[k] * rows;
      const double entry = column[k];
      for (int row = 0; row < rows; row += panel_nodes) {
#pragma GCC unroll 8
        for (int p = 0; p < per_panel; ++p) {
          at(column + row + p * Lanes) += at(multipliers + row + p * Lanes) * entry;
        }
      }
    }
  }

  template <int Points>
  static void sum_series_block(const double* coefficients, const double* points, double* out) {
    constexpr int packs = Points / Lanes;
    Pack last[packs] = {};
    Pack before[packs] = {};
    for (int k = series_terms - 1; k >= 1; --k) {
#pragma GCC unroll 8
      for (int p = 0; p < packs; ++p) {
        const Pack next = 2 * at(points + p * Lanes) * last[p] + (coefficients[k] - before[p]);
        before[p] = last[p];
        last[p] = next;
      }
    }
#pragma GCC unroll 8
    for (int p = 0; p < packs; ++p) {
      at(out + p * Lanes) = at(points + p * Lanes) * last[p] + (coefficients[0] - before[p]);
    }
  }

  static void sum_series(const double* coefficients, const double* points, int size, double* out) {
    int i = 0;
    for (; i + 16 <= size; i += 16) {
      sum_series_block<16>(coefficients, points + i, out + i);
    }
    if (i < size) {
      sum_series_block<8>(coefficients, points + i, out + i);
    }
  }

  static void add_moments(const double* points, const double* weights, double* moments) {
    Pack last[per_panel];
    Pack before[per_panel];
#pragma GCC unroll 8
    for (int p = 0; p < per_panel; ++p) {
      last[p] = at(weights + p * Lanes);
      before[p] = last[p] * at(points + p * Lanes);
    }
    for (int k = 0; k < series_terms; ++k) {
      Pack total = {};
#pragma GCC unroll 8
      for (int p = 0; p < per_panel; ++p) {
        total += last[p];
        const Pack next = 2 * at(points + p * Lanes) * last[p] - before[p];
        before[p] = last[p];
        last[p] = next;
      }
      double sum = 0;
#pragma GCC unroll 8
      for (int lane = 0; lane < Lanes; ++lane) {
        sum += total[lane];
      }
      moments[k] += sum;
    }
  }

  static constexpr Simd table{multiply,   add_weighted, eliminate,
                              substitute, sum_series,   add_moments};
};

const Simd* avx2_loops();
const Simd* avx512_loops();

}  // namespace tiba::detail
