#include "output/traces.hpp"

#include "tiba/detail/curve_view.hpp"

namespace tiba::detail {
namespace {

/// Towards an infinite end, a departure below this share of the largest is a line's width or so.
constexpr double visible_share = 0.01;
/// This share more is shown on each side, so that the curve is seen to settle.
constexpr double settled_share = 0.4;

/// Where the curve differs visibly from what it becomes at its infinite ends.
std::array<double, 2> part_worth_showing(const Curve& curve) {
  const Vector points = sample_points(curve);
  std::array shown{points.front(), points.back()};
  for (const int end : {0, 1}) {
    if (!curve.mesh->endless[end] || curve.beyond[end].size() > 2) {
      continue;
    }
    const double edge = end == 0 ? points.front() : points.back();
    const double slope = curve.beyond[end].size() == 2 ? curve.beyond[end][1] : 0.0;
    Vector departures;
    for (const double at : points) {
      departures.push_back(
          std::abs(value_at(curve, at) - value_at(curve, edge) - slope * (at - edge)));
    }
    const double visible = visible_share * largest(departures);
    for (int i = 0; i < count(points); ++i) {
      const int k = end == 0 ? count(points) - 1 - i : i;
      shown[end] = departures[k] > visible ? points[k] : shown[end];
    }
  }
  const double room = settled_share * (shown[1] - shown[0]);
  return room > 0 ? std::array{std::max(points.front(), shown[0] - room),
                               std::min(points.back(), shown[1] + room)}
                  : std::array{points.front(), points.back()};
}

}  // namespace

std::vector<Trace> traces_of(const std::vector<Column>& columns, Interval shown) {
  double from = shown.from;
  double to = shown.to;
  for (const Column& column : columns) {
    const auto [low, high] = part_worth_showing(*column.curve);
    from = std::min(from, low);
    to = std::max(to, high);
  }
  std::vector<Trace> traces;
  for (const Column& column : columns) {
    Trace& trace = traces.emplace_back(Trace{column.name, {}, {}});
    Vector points = sample_points(*column.curve);
    points.insert(points.end(), {from, to});
    sort_distinct(points);
    for (const double at : points) {
      if (const double value = evaluate(*column.curve, at, 0);
          std::isfinite(value) && at >= from && at <= to) {
        trace.xs.push_back(at);
        trace.ys.push_back(value);
      }
    }
  }
  return traces;
}

}  // namespace tiba::detail
