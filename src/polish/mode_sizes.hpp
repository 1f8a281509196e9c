// What the errors of the unknowns in a mode are measured against.
#pragma once

#include "pencil/pencil.hpp"

namespace tiba::detail {

/// The magnitude of each unknown in the real or the imaginary part, whichever is larger.
Scales largest_of_parts(const Grid& grid, const Field& dofs);

/// The size of each unknown in a mode, but no less than its errors need to be measured against.
Scales sizes_in_mode(const Pencil& pencil, const Field& dofs);

}  // namespace tiba::detail
