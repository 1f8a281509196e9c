// Ceres on the discrete equations, to bring a cold start within reach of Newton's method.
#pragma once

#include "step/iterate.hpp"

namespace tiba::detail {

/// The dense Jacobian that Ceres takes stops paying beyond this size.
inline constexpr int most_ceres_unknowns = 600;

/// Lowers the sum of squares of the residuals by `reduction`, or as far as `max_steps` go. The
/// system must have been evaluated without fault at the iterate's dofs.
void minimise_residual(FiniteProblem& problem, Iterate& iterate, double reduction, int max_steps);

}  // namespace tiba::detail
