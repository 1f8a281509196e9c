// The solution nearest a start, even where Newton's method would leap past it or slide away.
#pragma once

#include <optional>

#include "nonlinear/start.hpp"
#include "verdict/outcome.hpp"

namespace tiba::detail {

/// The largest over the unknowns that have a guess, in the mean square and relative to the start's
/// own size. So a solution of zero lies at 1.
double distance_from_guess(const FiniteProblem& problem, const Start& start, const Profile& found);

/// Ceres alone, in cautious steps, on panels that it refines. The outcome is solved, or is one of a
/// family, or has been refused for its accuracy. There is none if no solution is near.
std::optional<Outcome> solve_nearest(FiniteProblem& problem, const Start& start);

}  // namespace tiba::detail
