// Where to cut the panels that miss their target, guided by the equations' local rates.
#pragma once

#include "verdict/tails.hpp"

namespace tiba::detail {

/// The edges after splitting. They are unchanged if no marked panel can be split.
Vector split_edges(const FiniteProblem& problem, const System& system, const Tails& tails,
                   const Excess& excess);

/// A second-order equation without a source, whose one fast mode runs one way, all but surely has a
/// layer where that mode starts. For such a linear system on one panel, evaluated at zero, these
/// are the edges that a solve would show it to need. Otherwise there are none.
Vector edges_for_outflow_layer(const FiniteProblem& problem, const System& system);

/// Whether solutions decay across a panel far too fast for it, and ever faster towards its left (0)
/// or its right (1) edge.
bool is_wall(const System& system, int cell, int end);

/// The edges with more for each thin layer that the equations allow at an end or a corner. They
/// are graded all the way out, since a thin panel beside a wide one makes false eigenvalues.
Vector edges_with_layers(const FiniteProblem& problem, const System& system);

}  // namespace tiba::detail
