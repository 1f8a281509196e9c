// What conditions mean at a singular end. Every grid can meet one there, even if no solution of
// the equations does, or all of them do.
#pragma once

#include "verdict/estimate.hpp"

namespace tiba::detail {

/// Where all solutions vanish at an end, as x^1.5 and x^2.5 do, a condition there picks none of
/// them. The panels pick one all the same, but the narrower the last panel, the more a change in
/// that condition moves their choice.
Finding end_conditions_pick_a_solution(const Confirmation& confirmation);

/// The refusal of a singular system whose solvability hangs on the last panel at a singular end
/// alone, which says nothing about the problem itself.
std::optional<Outcome> refusal_for_singular_end(const FiniteProblem& problem,
                                                const Iterate& iterate);

}  // namespace tiba::detail
