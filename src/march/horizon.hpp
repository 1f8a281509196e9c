// How far a marched solution holds, going by a second march that makes other errors.
#pragma once

#include "march/marcher.hpp"

namespace tiba::detail {

/// Two marches that differ by this much have nothing in common.
inline constexpr double unrelated_difference = 0.1;

struct Horizon {
  double difference = 0;  // the largest, relative to the size of each unknown
  Interval holds;         // where it is well below the tolerance
};

/// Compares `found` with a second march over `part`, which holds the initial point. That stops once
/// the two have nothing in common.
Horizon find_horizon(FiniteProblem& problem, const InitialValues& initial, const Profile& start,
                     const Profile& found, Interval part);

}  // namespace tiba::detail
