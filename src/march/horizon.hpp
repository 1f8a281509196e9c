// How far a marched solution holds, going by a second march that makes other errors.
#pragma once

#include "march/marcher.hpp"

namespace tiba::detail {

/// Two marches that differ by this much have nothing in common.
inline constexpr double unrelated_difference = 0.1;

struct Horizon {
  double difference = 0;  // the largest, relative to the size of each unknown
  /// Where it is well below the tolerance, and where the two have something in common. Both go by
  /// the sizes so far, which are what a shorter interval would have.
  Interval holds;
  Interval related;
  /// Where the two part far too suddenly for rounding to be the cause. One of them has then stepped
  /// over something.
  std::optional<Interval> parting{};
};

/// Compares `found` with a second march over `part`, which holds the initial point.
Horizon find_horizon(FiniteProblem& problem, const InitialValues& initial, const Profile& start,
                     const Profile& found, Interval part);

}  // namespace tiba::detail
