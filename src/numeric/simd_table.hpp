// The inner loops of the panel solver, as a table with one version for each instruction set.
#pragma once

#include <cstddef>

namespace tiba::detail {

inline constexpr int panel_nodes = 16;
/// Chebyshev coefficients kept for each piece of a function.
inline constexpr int series_terms = 24;

/// A wide matrix to eliminate in place. Row k takes its largest entry as pivot, and that column
/// moves to place k; the free columns come last. `order` says where each column came from.
struct Elimination {
  double* matrix;
  int* order;
  double* inverse_pivots;
};

/// Each step of an elimination waits for the one before, so several matrices take turns.
inline constexpr int elimination_batch = 4;

/// A vector of panel_nodes entries, and the factors with which it goes into several others.
struct Addend {
  const double* vector;
  const double* factors;
};

/// Matrices are stored by columns. Row and point counts are multiples of 8.
struct Simd {
  int lanes;

  /// out = factor * matrix * vector, for at most series_terms rows; they may be 4 too
  void (*multiply)(const double* matrix, int rows, int columns, const double* vector, double factor,
                   double* out);

  /// The block of one equation and one unknown of the given order, with panel_nodes rows: the sum
  /// over each depth of factors[depth] * diag(weights[depth]) * matrices[depth]. That matrix has
  /// panel_nodes + depth columns, and at depth 0 is the identity.
  void (*assemble)(int order, const double* const* matrices, const double* const* weights,
                   const double* factors, double* out, int out_stride);

  /// Adds one such term, of so many columns.
  void (*add_weighted)(const double* matrix, int columns, const double* weights, double factor,
                       double* out, std::ptrdiff_t out_stride);

  /// The largest magnitude of matrix * vector, which has panel_nodes rows. NaN is passed over.
  double (*largest_product)(const double* matrix, int columns, const double* vector);

  /// Gauss-Jordan elimination of up to elimination_batch matrices, with at most 32768 columns and
  /// once or twice panel_nodes rows. Returns false if a row had no pivot, and a tiny one was put
  /// in.
  bool (*eliminate)(const Elimination* jobs, int job_count, int rows, int columns);

  /// Repeats the elimination on one more column. `out` may be that column.
  void (*substitute)(const double* matrix, int rows, const double* column, double* out);

  /// sums[j] += the sum over the addends of factors[j * stride] * vector. This is a product of
  /// matrices whose columns may lie anywhere.
  void (*combine)(const Addend* addends, int addend_count, int stride, double* const* sums,
                  int sum_count);
  /// to += factor * from, for any size. Returns the largest magnitude in `to` but for its first.
  double (*add_and_measure)(double* to, double factor, const double* from, int size);
  /// Whether so many values, a multiple of panel_nodes, are all finite.
  bool (*all_finite)(const double* values, int size);

  /// out = diag(row_factors) * matrix * diag(column_factors), for a square matrix of at least 8
  /// rows. An entry beyond the bound, or NaN, becomes that bound.
  void (*scale_square)(const double* matrix, int size, const double* row_factors,
                       const double* column_factors, double bound, double* out);

  /// For one unknown of the given order, out[k] = stretch^k times its k-th derivative at the nodes.
  /// The matrices are as for `assemble`.
  void (*derivatives)(int order, const double* const* matrices, const double* dofs, double stretch,
                      double* out);

  /// A Chebyshev series of series_terms terms at `size` points.
  void (*sum_series)(const double* coefficients, const double* points, int size, double* out);
  /// The same at centre + stretch * points, for panel_nodes of them.
  void (*sum_series_on)(const double* coefficients, const double* points, double centre,
                        double stretch, double* out);

  /// moments[k] += sum of weights[i] * T_k(points[i]) over panel_nodes points.
  void (*add_moments)(const double* points, const double* weights, double* moments);
};

}  // namespace tiba::detail
