// The loop that lengthens a truncation until the solution on it stands for the infinite interval.
#pragma once

#include "infinite/truncation.hpp"
#include "verdict/outcome.hpp"

namespace tiba::detail {

/// Solves on one truncation and gives the verdict there. `start` is null or close to a solution.
using TruncationSolver = std::function<Outcome(FiniteProblem& problem, const Profile* start)>;

/// Leaves `truncation` as the last that was tried. A member of a family is returned at once.
Outcome lengthen_until_judged(const Model& model, Effort& effort, const TruncationSolver& solver,
                              Truncation& truncation, const Profile* start);

}  // namespace tiba::detail
