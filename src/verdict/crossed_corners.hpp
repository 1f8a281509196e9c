// The places where a solution crosses a corner of its equations, as y does that of abs(y). The
// equations of its sensitivities jump there. Both grids would miss such a jump if it lay between an
// edge and the nearest node, though the solution itself meets the tolerance.
#pragma once

#include "curve/profile.hpp"
#include "step/finite_problem.hpp"

namespace tiba::detail {

/// Those that `edges` lack. A place that the solution's relative `error` could remove is left out.
Vector missing_corner_edges(const FiniteProblem& problem, const Profile& solution, double error,
                            const Vector& edges);

}  // namespace tiba::detail
