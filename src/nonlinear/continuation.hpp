// Reaches a hard problem from an easy one.
#pragma once

#include "nonlinear/start.hpp"
#include "verdict/outcome.hpp"

namespace tiba::detail {

struct Continuation {
  Outcome outcome;
  double reached = unbounded;  // the least factor on the highest derivatives that was solved
  bool exhausted = false;      // it stopped for its budget of work, and not at a fold
};

/// Multiplies the highest derivatives by a factor large enough to make the problem easy, and
/// leads it down to 1.
Continuation solve_by_continuation(FiniteProblem& problem, const Start& start);

}  // namespace tiba::detail
