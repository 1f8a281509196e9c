// Edges for the thin layers that fast modes make at the ends and at corners of the data.
#pragma once

#include "step/finite_problem.hpp"
#include "system/system.hpp"

namespace tiba::detail {

/// Beyond this rate times a panel's half-width, a mode is far from resolved.
inline constexpr double stiff = 20;

/// Whether `at` is an end or a corner of the data.
bool is_boundary(const FiniteProblem& problem, double at);

/// Distances from an end at which to cut a panel for a layer that decays at `rate`.
Small<double> layer_cuts(double rate, double width, double finest, double tolerance);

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
