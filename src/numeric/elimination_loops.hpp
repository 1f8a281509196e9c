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

  /// Loads row k's pivot column, and gives its place to column k. Returns the pivot. Most lie on
  /// the diagonal, and a branch lets the processor go on with those before the ranking is done.
  template <int Rows>
  [[gnu::always_inline]] static double take_pivot(const Elimination& job, std::ptrdiff_t k,
                                                  const Words& best, Pack* held) {
    const std::ptrdiff_t position =
        (reinterpret_cast<const Bits&>(best)[k & (Lanes - 1)] >> 32U) & (most_positions - 1);
    const double* const own = job.matrix + k * Rows;
#pragma GCC unroll 16
    for (int p = 0; p < Rows / Lanes; ++p) {
      held[p] = at(own + p * Lanes).lanes;
    }
    if (position == k) {
      return own[k];
    }
    double* const chosen = job.matrix + position * Rows;
    const double pivot = chosen[k];
#pragma GCC unroll 16
    for (int p = 0; p < Rows / Lanes; ++p) {
      const Pack entries = at(chosen + p * Lanes).lanes;
      at(chosen + p * Lanes).lanes = held[p];
      held[p] = entries;
    }
    const int origin = job.order[position];
    job.order[position] = job.order[k];
    job.order[k] = origin;
    return pivot;
  }

  static Pack without_lane(Pack pack, std::int64_t lane) {
    constexpr std::int64_t counting[8] = {0, 1, 2, 3, 4, 5, 6, 7};
    Bits lanes;
    __builtin_memcpy(&lanes, counting, sizeof lanes);
    return lanes == lane ? Pack{} : pack;
  }

  /// Clears the pivot column of row k, and leaves the multipliers in it. The next row lies in the
  /// pack `Next`, and its entries are ranked in `best`.
  template <int Rows, int Next>
  [[gnu::always_inline]] static bool eliminate_row(const Elimination& job, std::ptrdiff_t columns,
                                                   std::ptrdiff_t k, Words& best) {
    constexpr int packs = Rows / Lanes;
    double* const pivot_column = job.matrix + k * Rows;
    double* const end = job.matrix + columns * Rows;
    Pack held[packs];
    const double pivot = take_pivot<Rows>(job, k, best, held);
    const double inverse = pivot != 0 ? 1 / pivot : 1e16;
    job.inverse_pivots[k] = inverse;
#pragma GCC unroll 16
    for (int p = 0; p < packs; ++p) {
      held[p] *= -inverse;
      held[p] = p == Next || p + 1 == Next ? without_lane(held[p], k - p * Lanes) : held[p];
      at(pivot_column + p * Lanes).lanes = held[p];
    }
    Words ranks = {};
    Bits positions = Bits{} + k * one_position;
    for (double* column = pivot_column + Rows; column != end; column += Rows) {
      const double entry = column[k];
      Pack next = at(column + Next * Lanes).lanes;
      if (Rows == panel_nodes || entry != 0) {
        at(column + Next * Lanes).lanes = next += held[Next] * entry;
#pragma GCC unroll 16
        for (int p = 0; p < packs; ++p) {
          if (p != Next) {
            at(column + p * Lanes).lanes += held[p] * entry;
          }
        }
      }
      rank(ranks, next, positions += one_position);
    }
    best = ranks;
    return pivot != 0;
  }

  /// From the first row whose next lies in that pack, to the end.
  template <int Rows, int Next>
  [[gnu::always_inline]] static bool eliminate_from(const Elimination* jobs, int job_count,
                                                    int columns, Words* best) {
    constexpr bool is_last = (Next + 1) * Lanes == Rows;
    constexpr int end = is_last ? Rows : (Next + 1) * Lanes - 1;
    bool regular = true;
#pragma GCC unroll 1
    for (std::ptrdiff_t k = Next == 0 ? 0 : Next * Lanes - 1; k < end; ++k) {
#pragma GCC unroll 1
      for (int i = 0; i < job_count; ++i) {
        regular &= eliminate_row<Rows, Next>(jobs[i], columns, k, best[i]);
      }
    }
    if constexpr (!is_last) {
      regular &= eliminate_from<Rows, Next + 1>(jobs, job_count, columns, best);
    }
    return regular;
  }

  template <int Rows>
  [[gnu::noinline]] static bool eliminate_all(const Elimination* jobs, int job_count, int columns) {
    Words best[elimination_batch];
    for (int i = 0; i < job_count; ++i) {
      const auto [matrix, order, inverse_pivots] = jobs[i];
      Words ranks = {};
      Bits positions = {};
      for (int j = 0; j < columns; ++j, positions += one_position) {
        order[j] = j;
        rank(ranks, at(matrix + j * Rows).lanes, positions);
      }
      best[i] = ranks;
    }
    return eliminate_from<Rows, 0>(jobs, job_count, columns, best);
  }

  static bool eliminate(const Elimination* jobs, int job_count, int rows, int columns) {
    return rows == panel_nodes ? eliminate_all<panel_nodes>(jobs, job_count, columns)
                               : eliminate_all<2 * panel_nodes>(jobs, job_count, columns);
  }

  static void substitute(const double* matrix, int rows, const double* given, double* column) {
    if (rows == panel_nodes) {
      substitute_in_registers<panel_nodes>(matrix, given, column);
    } else {
      substitute_in_registers<2 * panel_nodes>(matrix, given, column);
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
