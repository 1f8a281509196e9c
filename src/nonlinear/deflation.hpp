// The search for further solutions: Newton's method on the residual times 1 + 1 / distance^2 from
// each solution already known, after Farrell, Birkisson and Funke.
#pragma once

#include "nonlinear/start.hpp"
#include "verdict/outcome.hpp"

namespace tiba::detail {

/// Newton's method from varied starts, kept away from the solutions in `found`, to which it adds
/// until it has `enough`.
void search_for_solutions(FiniteProblem& problem, const Start& start, std::vector<Outcome>& found,
                          int enough);

/// Adds an outcome to `found` if it is solved, and differs from the others by more than its error.
void keep_if_new(std::vector<Outcome>& found, Outcome outcome, double tolerance);

}  // namespace tiba::detail
