// Whether what an equation differentiates is continuous along a solution.
#pragma once

#include "verdict/estimate.hpp"

namespace tiba::detail {

/// Refuses a candidate along which such a flux jumps where no condition allows for it.
Finding find_flux_jump(const FiniteProblem& problem, const Outcome& candidate);

Finding fluxes_are_continuous(const Confirmation& confirmation);

}  // namespace tiba::detail
