#include "tiba/detail/crossings.hpp"

#include "numeric/basics.hpp"

namespace tiba::detail {
namespace {

/// So far out that the value at 0 costs the slope no digits. A power of two divides exactly.
constexpr double far_place = 0x1p200;
/// The rounding of a line's few operations.
constexpr double line_rounding = 4 * epsilon;
constexpr int most_halvings = 60;

}  // namespace

void add_crossings(std::vector<double>& places, std::span<const double> values, const Line& line) {
  const double start = line.value(line.expression, 0);
  const double slope = (line.value(line.expression, far_place) - start) / far_place;
  for (const double value : values) {
    const double place = (value - start) / slope;
    const double blur = line_rounding * (std::abs(value) + std::abs(start)) / std::abs(slope);
    if (!std::isfinite(place + blur)) {
      continue;
    }
    // A one-sided value is taken only a few roundings of x away, so the place must be as exact.
    double before = place - blur;
    double after = place + blur;
    for (int i = 0; i < most_halvings && std::nextafter(before, after) < after; ++i) {
      const double middle = before + (after - before) / 2;
      ((line.value(line.expression, middle) >= value) == (slope > 0) ? after : before) = middle;
    }
    places.push_back(after);
  }
}

}  // namespace tiba::detail
