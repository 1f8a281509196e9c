// The ways to solve a nonlinear problem on panels, each with its verdict.
#pragma once

#include "nonlinear/start.hpp"
#include "verdict/outcome.hpp"

namespace tiba::detail {

/// Whether no other attempt could better the outcome.
bool is_final(const FiniteProblem& problem, const Outcome& outcome);
/// Whether it is final, or has at least found the solution, which another start would find again.
bool has_located(const FiniteProblem& problem, const Outcome& outcome);

/// Newton's method from a solution of a nearby problem.
Outcome warm_attempt(FiniteProblem& problem, const Start& start);

/// One solve from the start, which is first moved to where the problem is defined.
Outcome direct_attempt(FiniteProblem& problem, Start& start);

/// Replaces an outcome that failed, or that is far from the user's guess, by a nearer solution.
void keep_to_start(FiniteProblem& problem, const Start& start, Outcome& outcome);

/// Continuation, and what is left to try after it, once the direct attempt has failed.
Outcome last_resorts(FiniteProblem& problem, const Start& start, Outcome direct);

}  // namespace tiba::detail
