#include "output/axis.hpp"

#include "numeric/basics.hpp"
#include "numeric/text.hpp"

namespace tiba::detail {
namespace {

/// A function whose range is this small beside its size is constant to rounding, and should look
/// so.
constexpr double flat_range = 1e-11;

/// As many steps as leave room for their labels. Rounding could ask for any number, so it is
/// capped.
constexpr double usual_steps = 7;
constexpr int most_ticks = 20;
/// Of the range, so that neither a plateau nor a thin layer lies on the frame.
constexpr double padding_share = 0.02;
/// Of a step. An overshoot too small to see earns no further step, and rounding loses no tick.
constexpr double unseen_overshoot = 1e-3;
constexpr double tick_rounding = 1e-9;

/// Sizes beyond this, or below its inverse, are counted in units of it, which leaves room to spare.
constexpr double extreme_size = 1e200;

double unit_for(double least, double most) {
  const double size = std::max(-least, most);
  return size > extreme_size ? extreme_size
                             : (size > 0 && size < 1 / extreme_size ? 1 / extreme_size : 1.0);
}

}  // namespace

Axis::Axis(double least, double most, bool widen)
    : unit(unit_for(least, most)), low(least / unit), high(most / unit) {
  if (!(low <= high)) {
    low = high = 0;
  }
  if (const double size = std::max(-low, high); high - low <= (widen ? flat_range * size : 0.0)) {
    low -= size > near_underflow ? size / 2 : 1;
    high += size > near_underflow ? size / 2 : 1;
  }
  const double rough = (high - low) / usual_steps;
  const double power = std::pow(10.0, std::floor(std::log10(rough)));
  const double step =
      power * (rough <= power ? 1 : (rough <= 2 * power ? 2 : (rough <= 5 * power ? 5 : 10)));
  const double padding = padding_share * (high - low);
  low = std::min(widen ? step * std::floor(low / step + unseen_overshoot) : low, low - padding);
  high = std::max(widen ? step * std::ceil(high / step - unseen_overshoot) : high, high + padding);
  const double size = std::max(-low, high);
  const int digits =
      static_cast<int>(std::floor(std::log10(size)) - std::floor(std::log10(step))) + 1;
  const double first = std::ceil(low / step - tick_rounding);
  for (int k = 0; k < most_ticks && first + k <= high / step + tick_rounding; ++k) {
    const double value = (first + k) * step * unit + 0.0;
    // At the ends of the range of doubles, a tick may overflow or be rounded off the axis.
    if (const double share = fraction(value); share > -padding_share && share < 1 + padding_share) {
      ticks.push_back({value, with_digits(value, std::clamp(digits + 1, 6, 16))});
    }
  }
}

}  // namespace tiba::detail
