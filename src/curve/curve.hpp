// A piecewise Chebyshev series: what a Function holds, whichever grid it came from.
#pragma once

#include "curve/notes.hpp"
#include "numeric/chebyshev.hpp"
#include "tiba/dsl/node.hpp"

namespace tiba::detail {

/// The relative accuracy that rounding leaves a series of series_terms terms.
inline constexpr double series_accuracy = 1e-14;

/// The promise: a solution's true error is at most this many times its tolerance.
inline constexpr double promised_error = 10;

/// The largest of the last terms of a series, which shows how far it is from converging.
inline double series_tail(const double* series) { return largest(series + series_terms - 4, 4); }

struct Mesh {
  Vector edges;                   // finite, even where the interval is not
  Vector corners;                 // where the function may not be smooth
  Vector landmarks;               // panel edges that resolve it, fewer than `edges`
  std::array<bool, 2> endless{};  // whether the interval goes on past the first and the last edge

  [[nodiscard]] int pieces() const { return count(edges) - 1; }
  /// The ends of the interval, which may be infinite.
  [[nodiscard]] std::array<double, 2> ends() const {
    return {endless[0] ? -unbounded : edges.front(), endless[1] ? unbounded : edges.back()};
  }
  /// Whether `at` is in the interval, or outside it only by rounding.
  [[nodiscard]] bool contains(double at) const;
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
  double accuracy = series_accuracy;  // relative to the largest magnitude
  /// The part of that which finer panels would not lower. The rest is the error of a coarser solve,
  /// and far more than this curve's own.
  double lasting_error = unbounded;
  /// Only on the result of a query. Its caps take the place of series and of `beyond`.
  std::shared_ptr<const Notes> notes = nullptr;
  /// For a part of a complex function, the magnitude of the other part. A sensitivity that all but
  /// vanishes has here the size that its error is measured against.
  double other_part_size = 0;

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
/// The integral from the left end. Its `slope` is left for the caller to set.
Curve antiderivative(const Curve& curve);
double integral(const Curve& curve);

/// The largest magnitude, to a few percent; or that of its other part, if that is more.
double magnitude(const Curve& curve);

/// Makes two curves, and their slopes, the parts of one complex function.
void join_parts(Curve& real, Curve& imaginary);

struct Gap {
  double size = 0;
  double at = 0;
};

/// Where a piece is compared. They are Chebyshev-Lobatto points, since the ends are where an
/// unresolved panel is worst.
const std::array<double, panel_nodes>& check_points();

/// Takes in the difference between one piece and `others`, which are values at its check points.
void widen_gap(Gap& gap, const Curve& curve, int index, const double* others);

/// The largest difference, sampled on the pieces of `fine`.
Gap largest_difference(const Curve& fine, const Curve& other);
/// The same on the pieces of both, where either may be the finer.
Gap largest_mutual_difference(const Curve& one, const Curve& other);

/// Where the knowns of a one-sided value are taken: just on that side.
inline double nudged(double at, Side side) {
  const double step = 4 * epsilon * std::abs(at) + std::numeric_limits<double>::min();
  return side == Side::both ? at : (side == Side::left ? at - step : at + step);
}

/// Throws std::domain_error unless `at` is in the interval.
void require_inside(const Curve& curve, double at);

}  // namespace tiba::detail
