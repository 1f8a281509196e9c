// The L2 inner product of two vectors of dofs, and the scaling of one to a standard size.
#pragma once

#include "step/iterate.hpp"

namespace tiba::detail {

/// Weighted samples of the unknowns, relative to their scales, whose dot product is the mean over
/// the interval of the product of the functions. The parameters follow.
Vector weighted_samples(const Grid& grid, const Vector& dofs, const Scales& scales);

/// Scales the dofs so that the first unknown that is not negligible has a largest magnitude of 1,
/// and returns the factor. If `may_turn`, the factor also has a phase, which makes that value real.
double normalise(const Grid& grid, Vector& dofs, bool may_turn);

}  // namespace tiba::detail
