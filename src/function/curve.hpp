// A piecewise Chebyshev series: what a Function holds, whichever grid it came from.
#pragma once

#include "numeric/chebyshev.hpp"
#include "tiba/function.hpp"

namespace tiba::detail {

struct Mesh {
  Vector edges;                   // finite, even where the interval is not
  Vector corners;                 // where the function may not be smooth
  Vector landmarks;               // panel edges that resolve it, fewer than `edges`
  std::array<bool, 2> endless{};  // whether the interval goes on past the first and the last edge

  [[nodiscard]] int pieces() const { return count(edges) - 1; }
  /// The piece that holds `at`, or the nearest one. An edge belongs to the piece on `side`.
  [[nodiscard]] int locate(double at, Side side = Side::right) const;
};

struct Curve {
  std::shared_ptr<const Mesh> mesh;
  Vector coefficients;
  /// The derivative, where it is known better than by differentiating.
  std::shared_ptr<Curve> slope;
  /// Taylor coefficients that carry the curve from each last edge to an infinite end.
  std::array<Vector, 2> beyond;
  double accuracy = 1e-14;  // relative to the largest magnitude

  [[nodiscard]] const double* piece(int index) const {
    return &coefficients[static_cast<std::size_t>(index) * series_terms];
  }
};

/// Curves change only until they are handed to the user.
using CurvePointer = std::shared_ptr<Curve>;

/// The order-th derivative. Past a finite end, the value at that end.
double value_at(const Curve& curve, double at, int order = 0, Side side = Side::right);

/// The values at panel_nodes reference points of [left, right].
void sample(const Curve& curve, double left, double right, const double* points, double* out);

CurvePointer derivative(const Curve& curve);
Curve antiderivative(const Curve& curve);
double integral(const Curve& curve);

/// The largest magnitude, to a few percent.
double magnitude(const Curve& curve);

/// The pieces that sit on a point where the curve is unbounded, and hold no more than its sign.
std::vector<int> poles(const Curve& curve);

struct Gap {
  double size = 0;
  double at = 0;
};

/// The largest difference, sampled on the pieces of `fine`.
Gap largest_difference(const Curve& fine, const Curve& other);

/// Gives a curve and its known derivatives their accuracy, and carries them to infinite ends.
/// Returns false if it has not settled on a polynomial there, and was carried on as a constant.
bool finish(Curve& curve, double accuracy);

Vector roots(const Curve& curve);
/// Where sign * curve is largest.
std::pair<double, Side> extreme_point(const Curve& curve, double sign);

/// Throws std::domain_error unless `at` is in the interval.
void require_inside(const Curve& curve, double at);

}  // namespace tiba::detail
