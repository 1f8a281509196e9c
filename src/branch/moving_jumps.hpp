// Equations that jump at a place that moves with the solution or a parameter. The Jacobian lacks
// the impulse there, so a tangent would be wrong, and with it each fold.
#pragma once

#include <optional>

#include "verdict/outcome.hpp"

namespace tiba::detail {

/// The iterate's panels must resolve its solution.
std::optional<Outcome> refusal_for_moving_jump(const FiniteProblem& problem,
                                               const Iterate& iterate);

}  // namespace tiba::detail
