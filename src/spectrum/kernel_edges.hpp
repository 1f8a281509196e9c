// Panels that resolve what an equation's integrals and point values can put into it. A mode may
// have those waves, of which the equation's own rates say nothing.
#pragma once

#include "step/finite_problem.hpp"

namespace tiba::detail {

/// The problem's first edges, with more where they are needed, until they pass its size limit.
/// `unit` is the natural size of the eigenvalues. Throws Refused for a fault of the problem.
Vector edges_for_kernels(const FiniteProblem& problem, double unit);

}  // namespace tiba::detail
