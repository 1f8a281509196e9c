// The unit in which an eigenproblem's eigenvalues come.
#pragma once

#include "step/finite_problem.hpp"

namespace tiba::detail {

/// About the least eigenvalue that changes the solutions by a radian or an e-fold across the
/// interval. Failing that, the least that changes some relation by its own size; and else 1.
double natural_eigenvalue(const FiniteProblem& problem);

}  // namespace tiba::detail
