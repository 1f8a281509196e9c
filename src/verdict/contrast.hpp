// Layers whose coefficients differ by many orders. A well-conducting layer then hangs on to its
// neighbours by terms that elimination may lose, and a regular problem looks singular.
#pragma once

#include "verdict/null_space.hpp"
#include "verdict/outcome.hpp"

namespace tiba::detail {

/// A refusal if such a contrast could explain the null space, or hide an inconsistent source.
std::optional<Outcome> refusal_for_contrast(const FiniteProblem& problem, const Iterate& iterate,
                                            const NullSpace& null_space);

}  // namespace tiba::detail
