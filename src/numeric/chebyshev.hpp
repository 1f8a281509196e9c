// Chebyshev series on [-1, 1], and the nodes that the grids are built on.
#pragma once

#include <array>

#include "numeric/basics.hpp"
#include "numeric/simd.hpp"

namespace tiba::detail {

using Series24 = std::array<double, series_terms>;

/// The points, in rising order and none at an end, whose values fit_series takes.
const Series24& series_points();
void fit_series(const double* values, double* coefficients);
double sum_series(const double* coefficients, double at);
Series24 series_derivative(const double* coefficients);
/// The integral from -1. The term that does not fit is dropped.
Series24 series_antiderivative(const double* coefficients);
double series_integral(const double* coefficients);
/// The real zeros inside (-1, 1), in rising order.
Vector series_roots(const double* coefficients);

/// The panel_nodes zeros of the Jacobi polynomial for the weight (1 - s)^alpha (1 + s)^beta.
Vector jacobi_nodes(double alpha, double beta);

/// The Gauss-Legendre rule with panel_nodes points.
struct GaussRule {
  Vector nodes;
  Vector weights;
  /// Takes values at the nodes to Legendre coefficients 0, 1, 6, 7, 10, 11, 14 and 15.
  Vector spectrum;
  Vector differentiation;  // takes values at the nodes to slopes there
};
const GaussRule& gauss_rule();

}  // namespace tiba::detail
