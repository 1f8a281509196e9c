// The bodies of Simd's elimination. What numeric/simd_loops.hpp says of inline functions holds
// here.
#pragma once

#include <cstddef>
#include <cstdint>

#include "numeric/packs.hpp"
#include "numeric/simd_table.hpp"

namespace tiba::detail {

template <int Lanes>
struct EliminationLoops : Packs<Lanes> {
  using Pack = typename Packs<Lanes>::Pack;
  using Bits = typename VectorOf<Lanes>::Bits;
  using Words = typename VectorOf<Lanes>::Words;
  using Packs<Lanes>::at;
  static constexpr int per_panel = panel_nodes / Lanes;

  /// Keeps the larger magnitudes. Each is ranked by the upper half of its bits, the last of which
  /// give way to its column's position, since integers compare far faster than doubles.
  static constexpr std::int64_t one_position = std::int64_t{1} << 32U;
  static constexpr std::int64_t most_positions = 32768;
  static void rank(Words& best, Pack entries, Bits position) {
    const Bits size =
        reinterpret_cast<Bits>(entries) & (INT64_MAX - (most_positions * one_position - 1));
    const auto ranked = reinterpret_cast<Words>(size | position);
    best = ranked > best ? ranked : best;
  }

  /// Swaps some rows of the pivot column into `column`, as the multipliers that clear them. The
  /// pivot lies so many rows down from the first.
  static Pack make_multipliers(double* column, double* chosen, std::int64_t pivot, double inverse) {
    constexpr std::int64_t counting[8] = {0, 1, 2, 3, 4, 5, 6, 7};
    Bits lanes;
    __builtin_memcpy(&lanes, counting, sizeof lanes);
    const Pack entries = at(chosen).lanes;
    at(chosen).lanes = at(column).lanes;
    const Pack multipliers = lanes == pivot ? Pack{} : entries * -inverse;
    at(column).lanes = multipliers;
    return multipliers;
  }

  /// Clears the pivot column of row k, and ranks the entries of the next row in `best`.
  /// FixedRows is 0 where the number of rows is known only at run time.
  template <int FixedRows>
  static bool eliminate_row(const Elimination& job, std::ptrdiff_t any_rows, std::ptrdiff_t columns,
                            std::ptrdiff_t k, Words& best) {
    const std::ptrdiff_t rows = FixedRows != 0 ? FixedRows : any_rows;
    const std::ptrdiff_t position =
        (reinterpret_cast<Bits&>(best)[k & (Lanes - 1)] >> 32U) & (most_positions - 1);
    double* const pivot_column = job.matrix + k * rows;
    double* const chosen = job.matrix + position * rows;
    double* const end = job.matrix + columns * rows;
    const double pivot = chosen[k];
    const double inverse = pivot != 0 ? 1 / pivot : 1e16;
    job.inverse_pivots[k] = inverse;
    const int origin = job.order[position];
    job.order[position] = job.order[k];
    job.order[k] = origin;

    constexpr int held_rows = FixedRows != 0 ? FixedRows : panel_nodes;
    constexpr int packs = held_rows / Lanes;
    // Fixed rows are taken from the next one round, which is then ranked while in a register.
    const std::ptrdiff_t next = (k + 1 < rows ? k + 1 : k) & -Lanes;
    std::ptrdiff_t starts[packs];
    Pack held[packs];
#pragma GCC unroll 16
    for (int p = 0; p < packs; ++p) {
      starts[p] = FixedRows != 0 ? (next + p * Lanes) & (held_rows - 1) : p * Lanes;
      held[p] =
          make_multipliers(pivot_column + starts[p], chosen + starts[p], k - starts[p], inverse);
    }
    for (std::ptrdiff_t row = held_rows; row < rows; row += Lanes) {
      make_multipliers(pivot_column + row, chosen + row, k - row, inverse);
    }
    Words ranks = {};
    Bits positions = Bits{} + k * one_position;
    for (double* column = pivot_column + rows; column != end; column += rows) {
      const double entry = column[k];
      Pack first = at(column + next).lanes;
      if (FixedRows == panel_nodes || entry != 0) {
#pragma GCC unroll 16
        for (int p = packs - 1; p >= 0; --p) {
          first = at(column + starts[p]).lanes + held[p] * entry;
          at(column + starts[p]).lanes = first;
        }
        for (std::ptrdiff_t row = held_rows; row < rows; row += Lanes) {
          at(column + row).lanes += at(pivot_column + row).lanes * entry;
        }
      }
      rank(ranks, FixedRows != 0 ? first : at(column + next).lanes, positions += one_position);
    }
    best = ranks;
    return pivot != 0;
  }

  template <int FixedRows>
  [[gnu::noinline]] static bool eliminate_all(const Elimination* jobs, int job_count, int any_rows,
                                              int columns) {
    const std::ptrdiff_t rows = FixedRows != 0 ? FixedRows : any_rows;
    Words best[elimination_batch];
    for (int i = 0; i < job_count; ++i) {
      const auto [matrix, order, inverse_pivots] = jobs[i];
      Words ranks = {};
      Bits positions = {};
      for (int j = 0; j < columns; ++j, positions += one_position) {
        order[j] = j;
        rank(ranks, at(matrix + j * rows).lanes, positions);
      }
      best[i] = ranks;
    }
    bool regular = true;
    for (std::ptrdiff_t k = 0; k < rows; ++k) {
#pragma GCC unroll 1
      for (int i = 0; i < job_count; ++i) {
        regular &= eliminate_row<FixedRows>(jobs[i], rows, columns, k, best[i]);
      }
    }
    return regular;
  }

  static bool eliminate(const Elimination* jobs, int job_count, int rows, int columns) {
    if (rows == panel_nodes) {
      return eliminate_all<panel_nodes>(jobs, job_count, rows, columns);
    }
    return rows == 2 * panel_nodes ? eliminate_all<2 * panel_nodes>(jobs, job_count, rows, columns)
                                   : eliminate_all<0>(jobs, job_count, rows, columns);
  }

  static void substitute(const double* __restrict matrix, int rows, const double* given,
                         double* column) {
    if (rows == panel_nodes) {
      substitute_in_registers<panel_nodes>(matrix, given, column);
      return;
    }
    if (rows == 2 * panel_nodes && Lanes > 2) {
      substitute_in_registers<2 * panel_nodes>(matrix, given, column);
      return;
    }
    __builtin_memmove(column, given, rows * sizeof(double));
    for (int k = 0; k < rows; ++k, matrix += rows) {
      const double entry = column[k];
      for (int row = 0; row < rows; row += panel_nodes) {
#pragma GCC unroll 8
        for (int p = 0; p < per_panel; ++p) {
          at(column + row + p * Lanes).lanes += at(matrix + row + p * Lanes).lanes * entry;
        }
      }
    }
  }

  template <int Rows>
  static void substitute_in_registers(const double* matrix, const double* given, double* column) {
    constexpr int packs = Rows / Lanes;
    Pack held[packs];
#pragma GCC unroll 16
    for (int p = 0; p < packs; ++p) {
      held[p] = at(given + p * Lanes).lanes;
    }
#pragma GCC unroll 32
    for (int k = 0; k < Rows; ++k) {
      const double entry = held[k / Lanes][k % Lanes];
#pragma GCC unroll 16
      for (int p = 0; p < packs; ++p) {
        held[p] += at(matrix + k * Rows + p * Lanes).lanes * entry;
      }
    }
#pragma GCC unroll 16
    for (int p = 0; p < packs; ++p) {
      at(column + p * Lanes).lanes = held[p];
    }
  }
};

}  // namespace tiba::detail
