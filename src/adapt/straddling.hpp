// Panels across a singular crossing. One at an edge, at the centre, or midway between any two nodes
// makes the discrete system singular, though the problem is not; one close to a node does not.
#pragma once

#include "step/finite_problem.hpp"
#include "system/system.hpp"

namespace tiba::detail {

/// `edges`, with a panel placed well across each crossing of the system. The first edges stay.
Vector straddling_edges(const FiniteProblem& problem, const System& system, Vector edges);

/// The same for the system's halved_edges. Only the new ones move.
Vector straddling_halves(const System& system);

}  // namespace tiba::detail
