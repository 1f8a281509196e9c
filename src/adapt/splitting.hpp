// Where to cut the panels that miss their target, guided by the equations' local rates.
#pragma once

#include "verdict/tails.hpp"

namespace tiba::detail {

/// The edges after splitting. They are unchanged if no marked panel can be split.
Vector split_edges(const FiniteProblem& problem, const System& system, const Tails& tails,
                   const Excess& excess);

}  // namespace tiba::detail
