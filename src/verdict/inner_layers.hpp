// A check of the turning points at which a fast mode of a nonlinear problem stops growing.
#pragma once

#include "verdict/estimate.hpp"

namespace tiba::detail {

/// The layer there may be far below the tolerance, and yet so nonlinear that nothing joins its two
/// sides. So it must be resolved, and the equations must hold in it beside their own terms.
Finding inner_layers_exist(const Confirmation& confirmation);

}  // namespace tiba::detail
