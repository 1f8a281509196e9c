// Tells a jump from a smooth change, by two steps of very different lengths.
#pragma once

#include <concepts>

namespace tiba::detail {

/// A smaller change of a derivative, relative to its size, may be noise.
inline constexpr double least_sudden_change = 1e-10;

/// Whether the size of some change passes `least` after a step, and hardly grows after a far longer
/// one. What is smooth grows in proportion, and what only touches a corner by the root of that.
template <std::invocable<double> ChangeAfter>
bool changes_suddenly(const ChangeAfter& change_after, double step, double least) {
  constexpr double longer_step = 1e4;
  constexpr double least_smooth_growth = 10;
  const double change = change_after(step);
  return change > least && least_smooth_growth * change > change_after(longer_step * step);
}

}  // namespace tiba::detail
