// An impulse has a meaning only where what multiplies it is continuous, which a solution must show.
#pragma once

#include "verdict/estimate.hpp"

namespace tiba::detail {

Finding find_ambiguous_impulse(const FiniteProblem& problem, const Outcome& candidate);

Finding impulses_have_a_meaning(const Confirmation& confirmation);

}  // namespace tiba::detail
