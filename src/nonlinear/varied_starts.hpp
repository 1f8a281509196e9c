// Other starts, for when the first is undefined or leads nowhere.
#pragma once

#include "step/iterate.hpp"

namespace tiba::detail {

/// The dofs of a fixed sequence of other starts: `base` plus shapes of ever more varied size.
Vector varied_start(const Grid& grid, const Vector& base, int index);
inline constexpr int varied_starts = 64;  // two signs, four shapes and eight sizes

/// Makes the iterate's dofs ones at which the problem is defined, if varying them can.
Fault make_defined(FiniteProblem& problem, Iterate& iterate);

}  // namespace tiba::detail
