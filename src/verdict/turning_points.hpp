// A check of the turning points at which a fast mode changes direction.
#pragma once

#include "verdict/objection.hpp"
#include "verdict/probe.hpp"

namespace tiba::detail {

/// Beside a singular end, a rate of up to this power over the distance may be a power of x, and no
/// exponential.
inline constexpr double highest_end_power = 20;

/// A panel too wide for a mode damps it by a modest factor, whatever the true one. So a valley
/// looks shallow on both grids alike, and they agree on a wrong answer. The panels must follow
/// the mode until it is clear that what passes through the valley does not matter, or all the way.
Finding valleys_are_resolved(const Probed& probed);

/// The refusal that names the deepest valley, if one is deep enough to explain a problem's being
/// ill-conditioned.
std::optional<Outcome> refusal_for_valley(const FiniteProblem& problem, const Iterate& iterate);

}  // namespace tiba::detail
