#include "output/samples.hpp"

namespace tiba::detail {
namespace {

/// Across the whole interval, so that even a straight line makes a useful table.
constexpr double least_points = 200;
/// No series of series_terms terms needs more to look smooth.
constexpr double most_points_per_piece = 200;
/// Makes straight lines between the points miss by about 1e-4 of the curve's size.
constexpr double points_per_bend = 5e3;
/// Relative to the curve's size. A smaller step at a corner is within a solution's own error.
constexpr double visible_jump = 1e-6;

}  // namespace

Vector sample_points(const Curve& curve) {
  const Vector& edges = curve.mesh->edges;
  const double size = curve.notes ? curve.notes->scale : magnitude(curve);
  const auto [from, to] = curve.notes ? curve.notes->core : std::array{edges.front(), edges.back()};
  Vector points;
  for (int i = curve.mesh->locate(from); i <= curve.mesh->locate(to, Side::left); ++i) {
    const double own_size = std::max(size, largest(curve.piece(i), series_terms));
    double bend = 0;
    for (int k = 2; k < series_terms; ++k) {
      bend += k * k * std::abs(curve.piece(i)[k]);
    }
    const double width = edges[i + 1] - edges[i];
    const double wanted =
        std::max(least_points * (width / (to - from)),
                 std::min(most_points_per_piece, std::sqrt(points_per_bend * bend / own_size)) *
                     (bend > 0 ? 1 : 0));
    const int steps = std::max(1, static_cast<int>(std::ceil(wanted)));
    for (int k = 0; k < steps; ++k) {
      points.push_back(edges[i] + width / steps * k);
    }
  }
  // Both sides of a jump.
  for (const double corner : curve.mesh->corners) {
    if (std::abs(value_at(curve, corner, 0, Side::left) - value_at(curve, corner)) >
        visible_jump * size) {
      points.push_back(std::nextafter(corner, -unbounded));
    }
  }
  points.push_back(to);
  // A pole has no row, nor has a value that is lost in the error of the solution.
  std::erase_if(points, [&, from = from, to = to](double at) {
    return at < from || at > to ||
           (curve.notes && !std::isfinite(value_at(curve, at)) &&
            curve.notes->pieces[curve.mesh->locate(at)].flaw != Flaw::undefined);
  });
  if (points.empty()) {
    points = {from, to};
  }
  sort_distinct(points);
  return points;
}

}  // namespace tiba::detail
