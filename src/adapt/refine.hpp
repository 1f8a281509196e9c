// The loop that adapts the panels to a solution. It judges nothing: it acts on the objections of
// verdict/checklist.hpp until there is none, or one that it cannot overcome.
#pragma once

#include "verdict/outcome.hpp"

namespace tiba::detail {

/// Refines an iterate that has been solved on its own grid, and returns the solution that passes
/// the checks, or why none does. The status `not_converged` with no message means that a solve on
/// one grid failed.
Outcome refine_until_judged(FiniteProblem& problem, IteratePointer& iterate,
                            const GridSolver& solver, double max_unknowns);

/// Only splits panels until their tails meet `target`. Returns false on failure.
bool refine_to_target(FiniteProblem& problem, IteratePointer& iterate, const GridSolver& solver,
                      double max_unknowns, double target);

}  // namespace tiba::detail
