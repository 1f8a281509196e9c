// The legs of a march as one solution.
#pragma once

#include "march/initial_values.hpp"
#include "march/leg.hpp"
#include "verdict/outcome.hpp"

namespace tiba::detail {

// The first leg must have a panel.

Interval covered(const InitialValues& initial, std::span<const Leg> legs);

/// On the panels of the legs.
IteratePointer joined(const FiniteProblem& problem, const InitialValues& initial,
                      std::span<const Leg> legs);

/// A refusal without a message that holds them, and constants wherever they did not reach.
Outcome marched_outcome(const FiniteProblem& problem, const InitialValues& initial,
                        std::span<const Leg> legs);

}  // namespace tiba::detail
