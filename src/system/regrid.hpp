// Panels on new edges.
#pragma once

#include "system/system.hpp"

namespace tiba::detail {

/// A grid whose nodes lean as the linearization of `old` suggests. With `reuse`, the panels that
/// stay the same are taken from it with all that was computed on them.
Grid regrid(System& old, const Vector& edges, bool reuse);

}  // namespace tiba::detail
