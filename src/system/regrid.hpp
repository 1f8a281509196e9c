// Panels on new edges.
#pragma once

#include "system/system.hpp"

namespace tiba::detail {

/// A grid whose nodes lean as the linearization of `old` suggests. `kept`, if not null, gets the
/// panels that stay the same, so that what was computed on them can be taken over.
Grid regrid(const System& old, const Vector& edges, KeptCells* kept);

}  // namespace tiba::detail
