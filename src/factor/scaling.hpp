// Scaling a Jacobian, so that the units of the unknowns and of the equations do not matter.
#pragma once

#include "system/grid.hpp"

namespace tiba::detail {

/// The scale of each dof.
Vector column_scales(const Grid& grid, const Scales& scales);

/// Scales the columns of a square matrix, then gives each row a largest entry of 1. Returns the
/// factors of the rows.
Vector equilibrate(Vector& matrix, const Vector& columns);

}  // namespace tiba::detail
