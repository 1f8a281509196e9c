// Scaling a Jacobian, so that the units of the unknowns and of the equations do not matter.
#pragma once

#include "system/grid.hpp"

namespace tiba::detail {

/// The scale of each dof.
Vector column_scales(const Grid& grid, const Scales& scales);

/// The same, but no derivative counts as larger than it is in `dofs`, however narrow its panel. A
/// sum of squares needs this, or a kink in a narrow panel would cost next to nothing.
Vector natural_column_scales(const Grid& grid, const Scales& scales, const Vector& dofs);

/// Scales the columns of a square matrix, then gives each row a largest entry of 1. Returns the
/// factors of the rows.
Vector equilibrate(Vector& matrix, const Vector& columns);

}  // namespace tiba::detail
