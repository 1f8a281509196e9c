// A check for features that move with the solution, which both of its grids could have missed.
#pragma once

#include "verdict/estimate.hpp"

namespace tiba::detail {

/// Samples the equations densely where the survey could not: in terms that mix x with an unknown,
/// or that switch on an unknown.
Finding moving_features_are_resolved(const Confirmation& confirmation);

}  // namespace tiba::detail
