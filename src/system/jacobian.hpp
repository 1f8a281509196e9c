// The Jacobian of a System, from its pointwise partials and the grid's integration matrices.
#pragma once

#include "system/system.hpp"

namespace tiba::detail {

/// out = Jacobian * direction
void apply_jacobian(const System& system, const Vector& direction, Vector& out);

/// The Jacobian, by columns.
Vector dense_jacobian(const System& system);

}  // namespace tiba::detail
