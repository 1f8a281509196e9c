// Eigenproblems on infinite intervals whose modes cannot be counted by their zeros. A search is
// believed only on a truncation that would hold any mode of its disc. A truncation turns a
// continuous spectrum into box modes, which hide what lies behind them; so where the disc meets the
// continuum, the gaps of the real axis are covered with smaller discs.
#pragma once

#include "spectrum/listing.hpp"

namespace tiba::detail {

/// The modes of an infinite interval that decay towards its ends.
Listing bound_states(const Model& model);

}  // namespace tiba::detail
