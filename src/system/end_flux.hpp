// Conditions on a flux whose factor vanishes at an end.
#pragma once

#include "system/row.hpp"

namespace tiba::detail {

/// What a value at an end is, when a factor of some slot vanishes there.
Row::Kind kind_at_end(const Grid& grid, const Kernel& kernel, const Batch& batch);

/// A flux such as x y' at x = 0 is zero for every smooth y, and not for the singular solution.
/// So it is replaced by what tells the two apart: one of the last coefficients on the end panel.
void demand_regularity(const Grid& grid, const Vector* dofs, const Kernel& kernel,
                       const Batch& batch, int cell, Row& row);

}  // namespace tiba::detail
