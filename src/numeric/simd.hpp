// The inner loops of the panel solver, in the widest vector instructions that the processor has.
#pragma once

#include <vector>

namespace tiba::detail {

inline constexpr int panel_nodes = 16;
/// Chebyshev coefficients kept for each piece of a function.
inline constexpr int series_terms = 24;

/// Matrices are stored by columns. Row and point counts are multiples of 8.
struct Simd {
  /// out = factor * matrix * vector
  void (*multiply)(const double* matrix, int rows, int columns, const double* vector, double factor,
                   double* out);

  /// out += factor * diag(weights) * matrix, with panel_nodes rows.
  void (*add_weighted)(const double* matrix, int columns, const double* weights, double factor,
                       double* out, int out_stride);

  /// Gauss-Jordan elimination of a wide matrix, whose row count is a multiple of panel_nodes.
  /// Row k takes its largest entry as pivot, in column order[k]; the rest of `order` lists the
  /// free columns. Returns false if a row had no pivot, and a tiny one was put in.
  bool (*eliminate)(double* matrix, int rows, int columns, int* order, double* inverse_pivots);

  /// Repeats the elimination on one more column.
  void (*substitute)(const double* matrix, int rows, const int* order, double* column);

  /// A Chebyshev series of series_terms terms at `size` points.
  void (*sum_series)(const double* coefficients, const double* points, int size, double* out);

  /// moments[k] += sum of weights[i] * T_k(points[i]) over panel_nodes points.
  void (*add_moments)(const double* points, const double* weights, double* moments);
};

/// Every version that this processor can run, the fastest last.
std::vector<const Simd*> available_simd();

inline const Simd& simd() {
  static const Simd& fastest = *available_simd().back();
  return fastest;
}

}  // namespace tiba::detail
