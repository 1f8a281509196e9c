// Panels on which any mode with a given eigenvalue could show. A search cannot find, and so cannot
// refine for, a mode that its panels have no room for.
#pragma once

#include "step/finite_problem.hpp"
#include "system/system.hpp"

namespace tiba::detail {

/// For each panel of a system, into how many pieces to cut it: for its waves, and for a narrow well
/// that its nodes only hint at.
Vector pieces_for_rates(const System& system);

/// The grid's edges, with each panel cut into so many equal pieces.
Vector cut_evenly(const Grid& grid, const Vector& pieces);

/// Whether solutions oscillate anywhere.
bool has_waves(const System& system);

}  // namespace tiba::detail
