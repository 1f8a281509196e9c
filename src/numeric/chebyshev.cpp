#include "numeric/chebyshev.hpp"

#include <boost/math/special_functions/jacobi.hpp>
#include <numbers>

#include "numeric/dense_spectrum.hpp"
#include "numeric/wide.hpp"

namespace tiba::detail {
namespace {

/// A leading coefficient this small beside the largest is rounding, and would scatter the zeros.
constexpr double negligible_coefficient = 1e-13;
/// Rounding moves a double zero off the real axis by about the square root of that.
constexpr double nearly_real = 1e-6;

Wide series_angle(int point) { return wide_pi() * (series_terms - point - 0.5) / series_terms; }

Wide legendre(int degree, Wide at) { return boost::math::jacobi<Wide>(degree, 0, 0, at); }

/// Boost's own derivative goes through gamma functions, which go wrong under Valgrind.
Wide jacobi_slope(Wide alpha, Wide beta, Wide at) {
  return (panel_nodes + alpha + beta + 1) / 2 *
         boost::math::jacobi(panel_nodes - 1, alpha + 1, beta + 1, at);
}

}  // namespace

const Series24& series_points() {
  static const Series24 points = [] {
    Series24 all{};
    for (int i = 0; i < series_terms; ++i) {
      all[i] = static_cast<double>(wide_cos(series_angle(i)));
    }
    return all;
  }();
  return points;
}

void fit_series(const double* values, double* coefficients) {
  static const Vector transform = [] {
    Vector matrix;
    for (int i = 0; i < series_terms; ++i) {
      for (int k = 0; k < series_terms; ++k) {
        matrix.push_back(
            static_cast<double>((k == 0 ? 1 : 2) * wide_cos(k * series_angle(i)) / series_terms));
      }
    }
    return matrix;
  }();
  simd().multiply(transform.data(), series_terms, series_terms, values, 1, coefficients);
}

double sum_series(const double* coefficients, double at) {
  // The even and the odd terms each obey Clenshaw's recurrence in T_2, and run side by side.
  const double twice = 4 * at * at - 2;
  std::array<double, 2> last{};
  std::array<double, 2> before{};
  for (int k = series_terms - 2; k >= 2; k -= 2) {
    for (const int odd : {0, 1}) {
      before[odd] =
          std::exchange(last[odd], twice * last[odd] + (coefficients[k + odd] - before[odd]));
    }
  }
  return (twice / 2 * last[0] + (coefficients[0] - before[0])) +
         at * ((twice - 1) * last[1] + (coefficients[1] - before[1]));
}

Series24 series_derivative(const double* coefficients) {
  Series24 slope{};
  for (int k = series_terms - 1; k >= 1; --k) {
    slope[k - 1] = 2 * k * coefficients[k] + (k + 1 < series_terms ? slope[k + 1] : 0.0);
  }
  slope[0] /= 2;
  return slope;
}

Series24 series_antiderivative(const double* coefficients) {
  Series24 area{};
  for (int k = 1; k < series_terms; ++k) {
    const double above = k + 1 < series_terms ? coefficients[k + 1] : 0.0;
    area[k] = ((k == 1 ? 2 : 1) * coefficients[k - 1] - above) / (2 * k);
  }
  area[0] = -sum_series(area.data(), -1);
  return area;
}

double series_integral(const double* coefficients) {
  double total = 0;
  for (int k = 0; k < series_terms; k += 2) {
    total += 2 * coefficients[k] / (1 - k * k);
  }
  return total;
}

Vector series_roots(const double* coefficients) {
  const double size = largest(coefficients, series_terms);
  int degree = series_terms - 1;
  while (degree > 0 && std::abs(coefficients[degree]) <= negligible_coefficient * size) {
    --degree;
  }
  double swing = 0;
  for (int k = 1; k <= degree; ++k) {
    swing += std::abs(coefficients[k]);
  }
  if (std::abs(coefficients[0]) >= swing) {
    return {};
  }
  // The zeros are the eigenvalues of the colleague matrix.
  Vector matrix(static_cast<std::size_t>(degree) * degree);
  for (int k = 0; k < degree; ++k) {
    const double upward = k == 0 ? 1.0 : 0.5;
    if (k > 0) {
      matrix[k * degree + k - 1] = 0.5;
    }
    if (k + 1 < degree) {
      matrix[k * degree + k + 1] = upward;
    } else {
      add_scaled(&matrix[k * degree], -upward / coefficients[degree], coefficients, degree);
    }
  }
  Vector roots;
  for (const auto& value : dense_spectrum(matrix, degree, false).values) {
    if (std::abs(value.imag()) < nearly_real && std::abs(value.real()) < 1) {
      roots.push_back(value.real());
    }
  }
  sort_distinct(roots);
  return roots;
}

Vector jacobi_nodes(double alpha, double beta) {
  // Newton's method from the asymptotic zeros.
  Vector nodes;
  for (int k = 0; k < panel_nodes; ++k) {
    Wide at = std::cos(std::numbers::pi * (k + alpha / 2 + 0.75) /
                       (panel_nodes + (alpha + beta + 1) / 2));
    for (int pass = 0; pass < 8; ++pass) {
      at -= boost::math::jacobi<Wide>(panel_nodes, alpha, beta, at) / jacobi_slope(alpha, beta, at);
    }
    nodes.push_back(static_cast<double>(at));
  }
  std::reverse(nodes.begin(), nodes.end());
  return nodes;
}

const GaussRule& gauss_rule() {
  static const GaussRule rule = [] {
    GaussRule made{jacobi_nodes(0, 0), {}, {}, {}};
    for (const Wide node : made.nodes) {
      const Wide slope = jacobi_slope(0, 0, node);
      const Wide weight = 2 / ((1 - node * node) * slope * slope);
      made.weights.push_back(static_cast<double>(weight));
      for (const Wide other : made.nodes) {
        const Wide ratio = jacobi_slope(0, 0, other) / slope;
        made.differentiation.push_back(
            static_cast<double>(other == node ? node / (1 - node * node) : ratio / (other - node)));
      }
      for (const int degree : {0, 1, 6, 7, 10, 11, 14, 15}) {
        made.spectrum.push_back(
            static_cast<double>((degree + 0.5) * weight * legendre(degree, node)));
      }
    }
    return made;
  }();
  return rule;
}

}  // namespace tiba::detail
