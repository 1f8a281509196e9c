// A check of the coefficients of the highest derivatives.
#pragma once

#include "verdict/estimate.hpp"

namespace tiba::detail {

/// A coefficient such as x^2 + 1e-18 is as smooth as can be, so no survey stops at it. Yet the
/// solution may take a whole step where it nearly vanishes, and leave no trace at the nodes. So
/// the panels must resolve its inverse, unless it vanishes outright.
Finding pinches_are_resolved(const Confirmation& confirmation);

}  // namespace tiba::detail
