#include "output/axis.hpp"

#include <algorithm>
#include <cmath>

#include "output/text.hpp"

namespace tiba::detail {

Axis::Axis(double least, double most, bool widen) : low(least), high(most) {
  if (!(low <= high)) {
    low = high = 0;
  }
  // A function that is constant to rounding should look constant.
  if (const double size = std::max(-low, high); high - low <= (widen ? 1e-11 * size : 0.0)) {
    low -= size > 1e-300 ? size / 2 : 1;
    high += size > 1e-300 ? size / 2 : 1;
  }
  const double rough = (high - low) / 7;
  const double power = std::pow(10.0, std::floor(std::log10(rough)));
  const double step =
      power * (rough <= power ? 1 : (rough <= 2 * power ? 2 : (rough <= 5 * power ? 5 : 10)));
  // Neither a plateau nor a thin layer may lie on the frame.
  const double padding = 0.02 * (high - low);
  low = std::min(widen ? step * std::floor(low / step + 1e-3) : low, low - padding);
  high = std::max(widen ? step * std::ceil(high / step - 1e-3) : high, high + padding);
  const double size = std::max(-low, high);
  const int digits =
      static_cast<int>(std::floor(std::log10(size)) - std::floor(std::log10(step))) + 1;
  const double first = std::ceil(low / step - 1e-9);
  for (int k = 0; k < 20 && first + k <= high / step + 1e-9; ++k) {
    const double value = (first + k) * step + 0.0;
    ticks.push_back({value, with_digits(value, std::clamp(digits + 1, 6, 16))});
  }
}

}  // namespace tiba::detail
