// What conditions mean at a singular end. Every grid can meet one there, even if no solution of
// the equations does, or all of them do.
#pragma once

#include "verdict/estimate.hpp"

namespace tiba::detail {

/// Whether the panels resolve each derivative that a condition reads. A spike too thin to show in
/// the unknown itself can meet any such condition.
Finding conditions_are_met_without_spikes(const Confirmation& confirmation);

/// Where all solutions vanish at an end, as x^1.5 and x^2.5 do, a condition there picks none of
/// them. The panels pick one all the same, but the narrower the last panel, the more a change in
/// that condition moves their choice.
Finding end_conditions_pick_a_solution(const Confirmation& confirmation);

/// By how much the tails of a function spoil the conditions, other than `except`, beside a relative
/// `accuracy`. Empty if none misses it.
Excess condition_excess(const Iterate& iterate, const Vector& dofs, const Scales& scales,
                        double accuracy, int except = -1);

/// Whether a function meets some condition only by a spike, apart from condition `except`.
bool needs_a_spike(const Iterate& iterate, const Vector& dofs, int except = -1);

/// The same for a condition at a singular end, beside the given sizes.
bool spike_at_singular_end(const Iterate& iterate, const Vector& dofs, const Scales& sizes);

/// The refusal of a singular system whose solvability hangs on the last panel at a singular end
/// alone, which says nothing about the problem itself.
std::optional<Outcome> refusal_for_singular_end(const FiniteProblem& problem,
                                                const Iterate& iterate);

}  // namespace tiba::detail
