// Panels that resolve an eigenproblem's coefficients and kernels. A search refines only for the
// modes that it sees, and a well that its panels blur, or the waves of a kernel, may hold another.
#pragma once

#include "step/finite_problem.hpp"

namespace tiba::detail {

/// The problem's first edges, with more where they are needed, until they pass its size limit.
/// `unit` is the natural size of the eigenvalues. Throws Refused for a fault of the problem.
Vector edges_for_data(const FiniteProblem& problem, double unit);

}  // namespace tiba::detail
