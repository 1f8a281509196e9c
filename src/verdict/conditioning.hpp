// Checks of the response to a probe: whether the problem has one solution, and the panels see all
// of its modes.
#pragma once

#include "verdict/objection.hpp"
#include "verdict/probe.hpp"

namespace tiba::detail {

Finding response_is_finite(const Probed& probed);

/// Until the panels resolve the response, a fast-growing or resonant mode could be missing from
/// the solution and from its error estimate alike.
Finding response_is_resolved(const Probed& probed);

/// A condition on a slope, at a wall that the flow comes from, is met by a mode that grows away
/// from there. In the values that mode starts too small to show, so the condition's own terms must
/// be resolved in the response.
Finding conditions_do_not_seed_hidden_growth(const Probed& probed);

/// Between two barriers, the probe excites hardly any wave. But if that cavity is nearly in tune,
/// the little that leaks in fills it, which only panels that resolve its waves can show.
Finding undamped_waves_are_resolved(const Probed& probed);

/// Whether the problem, or its linearization, is further from singular than rounding reaches.
Finding problem_is_regular(const Probed& probed);

}  // namespace tiba::detail
