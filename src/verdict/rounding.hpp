// What rounding does to the solution of a factorised system.
#pragma once

#include "step/iterate.hpp"

namespace tiba::detail {

/// One random sample of the rounding errors may nearly cancel by chance; three seldom all do.
inline constexpr int rounding_samples = 3;

/// What is rounded. For a function that nearly solves the homogeneous problem there is no source,
/// and `zeros_too` lets a coefficient of zero be off as well, since a constant has no terms.
enum class Rounded { whole_problem, homogeneous_terms, zeros_too };

/// A right side like the one that rounding and quadrature add when the solution is `dofs`.
Vector rounding_forcing(const Iterate& iterate, const Vector& dofs, Rounded what, int seed);

/// The part of that which comes from the rounded places of jumps in the highest derivatives.
Vector jump_forcing(const Iterate& iterate, const Vector& dofs, int seed);

/// The largest norm of the responses to several samples of rounding_forcing.
double largest_rounding_response(const Iterate& iterate, const Vector& dofs, Rounded what);

/// The error that the factorization left in `dofs`, as the solution for `forcing`.
double elimination_error(const Iterate& iterate, const Vector& forcing, const Vector& dofs);

/// The error that rounding leaves in the iterate's solution. Errors far below `negligible` are
/// estimated with less care.
double rounding_error(const Iterate& iterate, double negligible);

/// If rounding changes a response by this share, the problem is within a thousand roundings of a
/// singular one, and counts as one.
inline constexpr double singular_threshold = 1e-3;

/// Whether the system is singular to working precision, going by its response to a generic
/// forcing. A large response is no such sign, since scaling alone can give one; rounding must be
/// able to change it.
bool is_singular_to_rounding(const Iterate& iterate, const Vector& forcing, const Vector& response);

/// The same to within `threshold`, for terms that are exact however small they are.
bool own_terms_are_singular(const Iterate& iterate, const Vector& forcing, const Vector& response,
                            double threshold);

}  // namespace tiba::detail
