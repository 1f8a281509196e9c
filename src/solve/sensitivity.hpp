// How strongly a factorised system answers to small changes in its data.
#pragma once

#include "solve/mesh.hpp"

namespace tiba::detail {

/// A smooth, generic right side whose response would be about as large as the scales if the
/// problem were well conditioned. It does not depend on the grid.
Vector probe_forcing(const Iterate& iterate, int seed);

/// A right side like the one that rounding and quadrature add when the solution is `dofs`.
Vector rounding_forcing(const Iterate& iterate, const Vector& dofs, bool homogeneous, int seed);

/// The error that rounding leaves in the iterate's solution. Errors far below `negligible` are
/// estimated with less care.
double rounding_error(const Iterate& iterate, double negligible);

/// The relative change that rounding the coefficients makes in a response that nearly solves the
/// homogeneous problem. Near 1, the problem is singular to working precision.
double singularity(const Iterate& iterate, const Vector& response);

inline constexpr double singular_threshold = 1e-3;

/// Whether a maximum principle already shows that the problem is well conditioned.
bool obeys_maximum_principle(const System& system);

/// Marks the panels that do not resolve the response to a probe. Until they do, a fast-growing or
/// resonant mode could be missing from the solution and from its error estimate alike.
void mark_for_probe(Excess& excess, const Iterate& iterate, const Tails& tails, double response);

}  // namespace tiba::detail
