// Conditions that are met only by a spike in a derivative.
#pragma once

#include "verdict/estimate.hpp"

namespace tiba::detail {

/// A spike only shrinks with its panel, so its excess is raised to cut several levels at once.
inline constexpr double spike_urgency = 1e3;

/// Whether the panels resolve each derivative that a condition reads. A spike too thin to show in
/// the unknown itself can meet any such condition.
Finding conditions_are_met_without_spikes(const Confirmation& confirmation);

/// By how much the tails of a function spoil the conditions, other than `except`, beside a relative
/// `accuracy`. Empty if none misses it.
Excess condition_excess(const Iterate& iterate, const Vector& dofs, const Scales& scales,
                        double accuracy, int except = -1);

/// Whether a function meets some condition only by a spike, apart from condition `except`.
bool needs_a_spike(const Iterate& iterate, const Vector& dofs, int except = -1);

/// The same for a condition at a singular end, beside the given sizes.
bool spike_at_singular_end(const Iterate& iterate, const Vector& dofs, const Scales& sizes);

}  // namespace tiba::detail
