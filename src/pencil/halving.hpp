// Carries dofs over to finer panels.
#pragma once

#include "pencil/field.hpp"
#include "system/grid.hpp"

namespace tiba::detail {

/// The same functions on `fine`, which has two panels for each of `coarse`.
Field on_halved_panels(const Grid& coarse, const Field& dofs, const Grid& fine);

}  // namespace tiba::detail
