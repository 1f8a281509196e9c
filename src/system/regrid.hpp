// Panels on new edges.
#pragma once

#include "system/system.hpp"

namespace tiba::detail {

/// How a panel's nodes should lean, going by the linearization of `old` there or at its nearest
/// end.
Lean lean_for(const System& old, double left, double right);

/// A grid whose nodes lean as the linearization of `old` suggests. `kept`, if not null, gets the
/// panels that stay the same, so that what was computed on them can be taken over.
Grid regrid(const System& old, const Vector& edges, KeptCells* kept);

}  // namespace tiba::detail
