// Checks of a confirmed solution for what both of its grids could have missed.
#pragma once

#include "verdict/estimate.hpp"

namespace tiba::detail {

/// Samples the equations densely where the survey could not: in terms that mix x with an unknown,
/// or that switch on an unknown.
Finding moving_features_are_resolved(const Confirmation& confirmation);

/// Whether the panels resolve each derivative that a condition reads. At a singular end, a spike
/// too thin to show in the unknown itself can meet any such condition.
Finding conditions_are_met_without_spikes(const Confirmation& confirmation);

Finding fluxes_are_continuous(const Confirmation& confirmation);

}  // namespace tiba::detail
