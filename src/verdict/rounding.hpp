// What rounding does to the solution of a factorised system.
#pragma once

#include "step/iterate.hpp"

namespace tiba::detail {

/// One random sample of the rounding errors may nearly cancel by chance; three seldom all do.
inline constexpr int rounding_samples = 3;

/// A right side like the one that rounding and quadrature add when the solution is `dofs`.
Vector rounding_forcing(const Iterate& iterate, const Vector& dofs, bool homogeneous, int seed);

/// The error that rounding leaves in the iterate's solution. Errors far below `negligible` are
/// estimated with less care.
double rounding_error(const Iterate& iterate, double negligible);

/// The relative change that rounding the coefficients makes in a response that nearly solves the
/// homogeneous problem. Near 1, the problem is singular to working precision.
double nearness_to_singular(const Iterate& iterate, const Vector& response);

/// A problem nearer than this is within a thousand roundings of a singular one, and counts as one.
inline constexpr double singular_threshold = 1e-3;

}  // namespace tiba::detail
