// One axis of a plot.
#pragma once

#include <string>
#include <vector>

namespace tiba::detail {

struct Tick {
  double value;
  std::string label;
};

struct Axis {
  /// With `widen`, the ends move out to ticks.
  Axis(double least, double most, bool widen);

  /// From 0 at the low end to 1 at the high end.
  [[nodiscard]] double fraction(double value) const { return (value / unit - low) / (high - low); }

  double unit;  // of the two ends; 1 unless arithmetic on them would overflow or underflow
  double low;
  double high;
  std::vector<Tick> ticks;  // at multiples of 1, 2 or 5 times a power of ten
};

}  // namespace tiba::detail
