// Reads a solution on panels that subdivide its own. Most solves do so twice or more, and making
// curves for it would take longer than the reading.
#pragma once

#include "curve/curve.hpp"
#include "system/grid.hpp"

namespace tiba::detail {

/// Whether each panel of `fine` lies within one of `coarse`.
bool is_nested(const Grid& fine, const Grid& coarse);

/// The dofs on a nested grid that interpolate those of `coarse`.
Vector nested_dofs(const Grid& fine, const Grid& coarse, const Vector& dofs);

/// As largest_difference, between a curve whose pieces are nested and one unknown of `coarse`.
Gap nested_difference(const Curve& fine, const Grid& coarse, int unknown, const Vector& dofs);

}  // namespace tiba::detail
