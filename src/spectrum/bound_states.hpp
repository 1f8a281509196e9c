// Eigenproblems on infinite intervals. A truncation turns a continuous spectrum into box modes,
// which crowd out the bound states as it grows. So each mode that looks bound is followed on its
// own until its eigenvalue stops changing. So is the edge of the continuum, from which weakly bound
// states emerge.
#pragma once

#include "spectrum/mode.hpp"

namespace tiba::detail {

/// The modes of an infinite interval that decay towards its ends.
std::vector<Mode> bound_states(const Model& model);

}  // namespace tiba::detail
