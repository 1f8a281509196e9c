// The bodies behind Simd. This file is compiled once for each instruction set, so it must use
// no inline function that another file could share: the linker would keep just one copy.
#pragma once

#include <cstddef>

#include "numeric/elimination_loops.hpp"
#include "numeric/packs.hpp"
#include "numeric/simd_table.hpp"

namespace tiba::detail {

template <int Lanes>
struct SimdLoops : Packs<Lanes> {
  using Pack = typename Packs<Lanes>::Pack;
  using Eliminating = EliminationLoops<Lanes>;
  using Packs<Lanes>::at;
  static constexpr int per_panel = panel_nodes / Lanes;

  template <int Rows>
  [[gnu::noinline]] static void multiply_rows(const double* matrix, int columns,
                                              const double* vector, double factor, double* out) {
    constexpr int packs = Rows / Lanes;
    Pack even[packs] = {};
    Pack odd[packs] = {};
    const double* const end = vector + columns;
    if (columns >= panel_nodes) {
#pragma GCC unroll 8
      for (int pair = 0; pair < panel_nodes / 2; ++pair, matrix += 2 * Rows, vector += 2) {
#pragma GCC unroll 12
        for (int p = 0; p < packs; ++p) {
          even[p] += at(matrix + p * Lanes).lanes * vector[0];
          odd[p] += at(matrix + Rows + p * Lanes).lanes * vector[1];
        }
      }
    }
#pragma GCC unroll 1
    for (; vector != end; matrix += Rows, ++vector) {
#pragma GCC unroll 12
      for (int p = 0; p < packs; ++p) {
        even[p] += at(matrix + p * Lanes).lanes * *vector;
      }
    }
#pragma GCC unroll 12
    for (int p = 0; p < packs; ++p) {
      at(out + p * Lanes).lanes = (even[p] + odd[p]) * factor;
    }
  }

  /// The ends of an unknown of the first or second order.
  [[gnu::noinline]] static void multiply_four_rows(const double* matrix, int columns,
                                                   const double* vector, double factor,
                                                   double* out) {
    using Four = VectorOf<4>::Type;
    Four sums[4] = {};
    const auto add_column = [&](Four& sum, int column) {
      Four entries;
      __builtin_memcpy(&entries, matrix + 4 * column, sizeof entries);
      sum += entries * vector[column];
    };
    int column = 0;
    if (columns >= panel_nodes) {
#pragma GCC unroll 16
      for (; column < panel_nodes; ++column) {
        add_column(sums[column % 4], column);
      }
    }
#pragma GCC unroll 1
    for (; column < columns; ++column) {
      add_column(sums[0], column);
    }
    const Four total = ((sums[3] + sums[1]) + sums[2] + sums[0]) * factor;
    __builtin_memcpy(out, &total, sizeof total);
  }

  static void multiply(const double* matrix, int rows, int columns, const double* vector,
                       double factor, double* out) {
    if (rows == series_terms) {
      multiply_rows<series_terms>(matrix, columns, vector, factor, out);
    } else if (rows == panel_nodes) {
      multiply_rows<panel_nodes>(matrix, columns, vector, factor, out);
    } else if (rows == 4) {
      multiply_four_rows(matrix, columns, vector, factor, out);
    } else if (rows == 8) {
      multiply_rows<8>(matrix, columns, vector, factor, out);
    }
  }

  static void derivatives(int order, const double* const* matrices, const double* dofs,
                          double stretch, double* out) {
    double factor = 1;
    for (int depth = order; depth > 0; --depth, factor *= stretch, out += panel_nodes) {
      multiply_rows<panel_nodes>(matrices[depth], panel_nodes + depth, dofs, factor, out);
    }
#pragma GCC unroll 8
    for (int p = 0; p < per_panel; ++p) {
      at(out + p * Lanes).lanes = at(dofs + p * Lanes).lanes * factor;
    }
  }

  /// Writes one depth's share, or adds it.
  template <bool Adds>
  static void add_depth(const double* matrix, int columns, const double* weights, double factor,
                        double* out, std::ptrdiff_t out_stride) {
    Pack scaled[per_panel];
#pragma GCC unroll 8
    for (int p = 0; p < per_panel; ++p) {
      scaled[p] = at(weights + p * Lanes).lanes * factor;
    }
    const double* const end = matrix + columns * panel_nodes;
#pragma GCC unroll 1
    for (; matrix != end; matrix += panel_nodes, out += out_stride) {
#pragma GCC unroll 8
      for (int p = 0; p < per_panel; ++p) {
        const Pack term = scaled[p] * at(matrix + p * Lanes).lanes;
        at(out + p * Lanes).lanes = Adds ? at(out + p * Lanes).lanes + term : term;
      }
    }
  }

  /// Writes the shares of a depth and of the one below it, which has a column fewer.
  static void write_two_depths(int depth, const double* const* matrices,
                               const double* const* weights, const double* factors, double* out,
                               std::ptrdiff_t out_stride) {
    Pack upper[per_panel];
    Pack lower[per_panel];
#pragma GCC unroll 8
    for (int p = 0; p < per_panel; ++p) {
      upper[p] = at(weights[depth] + p * Lanes).lanes * factors[depth];
      lower[p] = at(weights[depth - 1] + p * Lanes).lanes * factors[depth - 1];
    }
    const double* first = matrices[depth];
    const double* second = matrices[depth - 1];
    const double* const last = first + (panel_nodes + depth - 1) * panel_nodes;
#pragma GCC unroll 1
    for (; first != last; first += panel_nodes, second += panel_nodes, out += out_stride) {
#pragma GCC unroll 8
      for (int p = 0; p < per_panel; ++p) {
        at(out + p * Lanes).lanes =
            upper[p] * at(first + p * Lanes).lanes + lower[p] * at(second + p * Lanes).lanes;
      }
    }
#pragma GCC unroll 8
    for (int p = 0; p < per_panel; ++p) {
      at(out + p * Lanes).lanes = upper[p] * at(last + p * Lanes).lanes;
    }
  }

  static void assemble(int order, const double* const* matrices, const double* const* weights,
                       const double* factors, double* out, int out_stride) {
    if (order >= 2) {
      write_two_depths(order, matrices, weights, factors, out, out_stride);
    } else {
      add_depth<false>(matrices[order], panel_nodes + order, weights[order], factors[order], out,
                       out_stride);
    }
    for (int depth = order - 2; depth > 0; --depth) {
      add_depth<true>(matrices[depth], panel_nodes + depth, weights[depth], factors[depth], out,
                      out_stride);
    }
    const std::ptrdiff_t diagonal = out_stride + 1;
    const double* const leading = weights[0];
    const double factor = factors[0];
    for (int node = 0; node < panel_nodes && order > 0; ++node) {
      out[node * diagonal] += factor * leading[node];
    }
  }

  static double largest_product(const double* matrix, int columns, const double* vector) {
    double values[panel_nodes];
    multiply_rows<panel_nodes>(matrix, columns, vector, 1, values);
    Pack most = {};
#pragma GCC unroll 8
    for (int p = 0; p < per_panel; ++p) {
      const Pack size = Packs<Lanes>::magnitude(at(values + p * Lanes).lanes);
      most = size > most ? size : most;
    }
    return Packs<Lanes>::largest_lane(most);
  }

  template <int Sums>
  static void combine_some(const Addend* addends, int addend_count, int first, int stride,
                           double* const* sums) {
    Pack held[Sums][per_panel] = {};
    for (const Addend* addend = addends; addend != addends + addend_count; ++addend) {
#pragma GCC unroll 8
      for (int j = 0; j < Sums; ++j) {
#pragma GCC unroll 8
        for (int p = 0; p < per_panel; ++p) {
          held[j][p] +=
              at(addend->vector + p * Lanes).lanes * addend->factors[(first + j) * stride];
        }
      }
    }
#pragma GCC unroll 8
    for (int j = 0; j < Sums; ++j) {
#pragma GCC unroll 8
      for (int p = 0; p < per_panel; ++p) {
        at(sums[first + j] + p * Lanes).lanes += held[j][p];
      }
    }
  }

  static void combine(const Addend* addends, int addend_count, int stride, double* const* sums,
                      int sum_count) {
    constexpr int in_registers = Lanes == 8 ? 8 : Lanes / 2;
    int first = 0;
    for (; first + in_registers <= sum_count; first += in_registers) {
      combine_some<in_registers>(addends, addend_count, first, stride, sums);
    }
    for (; first + 2 <= sum_count; first += 2) {
      combine_some<2>(addends, addend_count, first, stride, sums);
    }
    if (first < sum_count) {
      combine_some<1>(addends, addend_count, first, stride, sums);
    }
  }

  static double add_and_measure(double* to, double factor, const double* from, int size) {
    to[0] += factor * from[0];
    Pack most = {};
    int i = 1;
    for (; i + Lanes <= size; i += Lanes) {
      const Pack sum = at(to + i).lanes + factor * at(from + i).lanes;
      at(to + i).lanes = sum;
      const Pack magnitude = Packs<Lanes>::magnitude(sum);
      most = magnitude > most ? magnitude : most;
    }
    double result = Packs<Lanes>::largest_lane(most);
    for (; i < size; ++i) {
      to[i] += factor * from[i];
      result = __builtin_fabs(to[i]) > result ? __builtin_fabs(to[i]) : result;
    }
    return result;
  }

  static bool all_finite(const double* values, int size) {
    Pack zeros[per_panel] = {};
    for (int i = 0; i < size; i += panel_nodes) {
#pragma GCC unroll 8
      for (int p = 0; p < per_panel; ++p) {
        zeros[p] += at(values + i + p * Lanes).lanes * 0.0;
      }
    }
    double sum = 0;
#pragma GCC unroll 8
    for (int p = 1; p < per_panel; ++p) {
      zeros[0] += zeros[p];
    }
#pragma GCC unroll 8
    for (int lane = 0; lane < Lanes; ++lane) {
      sum += zeros[0][lane];
    }
    return sum == 0;
  }

  static void scale_square(const double* matrix, int size, const double* row_factors,
                           const double* column_factors, double bound, double* out) {
    const Pack upper = Pack{} + bound;
    // The last rows overlap those before, where the size is no multiple of the lanes.
    for (int next = 0; next < size; next += Lanes) {
      const std::ptrdiff_t row = next + Lanes <= size ? next : size - Lanes;
      const Pack factors = at(row_factors + row).lanes;
      for (std::ptrdiff_t column = 0, first = row; column < size; ++column, first += size) {
        Pack entries = factors * at(matrix + first).lanes * column_factors[column];
        entries = entries < upper ? entries : upper;
        at(out + first).lanes = entries > -upper ? entries : -upper;
      }
    }
  }

  template <int Points>
  static void sum_series_block(const double* coefficients, const double* points, double centre,
                               double stretch, double* out) {
    constexpr int packs = Points / Lanes;
    Pack doubled[packs];
    Pack odd[packs];
    Pack even[packs] = {};
#pragma GCC unroll 8
    for (int p = 0; p < packs; ++p) {
      doubled[p] = 2 * centre + 2 * stretch * at(points + p * Lanes).lanes;
      odd[p] = Pack{} + coefficients[series_terms - 1];
    }
#pragma GCC unroll 1
    for (int k = series_terms - 2; k >= 2; k -= 2) {
#pragma GCC unroll 8
      for (int p = 0; p < packs; ++p) {
        even[p] = doubled[p] * odd[p] + (coefficients[k] - even[p]);
        odd[p] = doubled[p] * even[p] + (coefficients[k - 1] - odd[p]);
      }
    }
#pragma GCC unroll 8
    for (int p = 0; p < packs; ++p) {
      at(out + p * Lanes).lanes = doubled[p] / 2 * odd[p] + (coefficients[0] - even[p]);
    }
  }

  static void sum_series(const double* coefficients, const double* points, int size, double* out) {
    int i = 0;
    for (; i + 16 <= size; i += 16) {
      sum_series_block<16>(coefficients, points + i, 0, 1, out + i);
    }
    if (i < size) {
      sum_series_block<8>(coefficients, points + i, 0, 1, out + i);
    }
  }

  static void add_moments(const double* points, const double* weights, double* moments) {
    Pack last[per_panel];
    Pack before[per_panel];
#pragma GCC unroll 8
    for (int p = 0; p < per_panel; ++p) {
      last[p] = at(weights + p * Lanes).lanes;
      before[p] = last[p] * at(points + p * Lanes).lanes;
    }
    for (int k = 0; k < series_terms; ++k) {
      Pack total = {};
#pragma GCC unroll 8
      for (int p = 0; p < per_panel; ++p) {
        total += last[p];
        const Pack next = 2 * at(points + p * Lanes).lanes * last[p] - before[p];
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

  static constexpr Simd table{.lanes = Lanes,
                              .multiply = multiply,
                              .assemble = assemble,
                              .add_weighted = add_depth<true>,
                              .largest_product = largest_product,
                              .eliminate = Eliminating::eliminate,
                              .substitute = Eliminating::substitute,
                              .combine = combine,
                              .add_and_measure = add_and_measure,
                              .all_finite = all_finite,
                              .scale_square = scale_square,
                              .derivatives = derivatives,
                              .sum_series = sum_series,
                              .sum_series_on = sum_series_block<panel_nodes>,
                              .add_moments = add_moments};
};

}  // namespace tiba::detail
