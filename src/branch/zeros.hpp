// Unknowns that are zero along a whole branch, as a species that has died out is. Elimination
// leaves noise in them, which has no digits to converge to.
#pragma once

#include "step/iterate.hpp"

namespace tiba::detail {

/// Makes each unknown exactly zero whose magnitude is below `share` of its size.
void snap_to_zero(const Grid& grid, Vector& dofs, const Scales& sizes, double share);

/// Gives a least scale to each unknown that is exactly zero beside others that are not.
void give_scales_to_zeros(FiniteProblem& problem, Iterate& iterate);

/// Clears what is far below those least scales, in a vector of dofs with the given norm.
void clear_noise(const FiniteProblem& problem, const Iterate& iterate, Vector& dofs, double norm);

}  // namespace tiba::detail
