// Solves a linear problem on one grid.
#pragma once

#include "step/iterate.hpp"

namespace tiba::detail {

/// Elimination alone leaves errors of up to about this size. Below it, a solve is polished.
inline constexpr double unpolished_accuracy = 1e-12;

/// Whether elimination alone could lose digits that matter at any tolerance.
bool needs_polish(const Grid& grid);

/// The dofs that the factorized Jacobian takes to minus `rows`.
void cancel_rows(const Iterate& iterate, const Vector& rows, bool polish, Vector& dofs);

/// One direct solve. With `polish`, a step of iterative refinement follows.
GridResult solve_linear(FiniteProblem& problem, Iterate& iterate, bool polish);
/// The same for an iterate that has been evaluated at zero.
GridResult solve_evaluated(Iterate& iterate, bool polish);

}  // namespace tiba::detail
