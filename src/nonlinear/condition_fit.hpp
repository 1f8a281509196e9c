// The default start of a nonlinear solve.
#pragma once

#include "curve/profile.hpp"
#include "step/finite_problem.hpp"

namespace tiba::detail {

/// Fills in the unknowns of `profile` that are null, with the polynomials of lowest degree that fit
/// the conditions.
void fit_to_conditions(const FiniteProblem& problem, Profile& profile);

}  // namespace tiba::detail
