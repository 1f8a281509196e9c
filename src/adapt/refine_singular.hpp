// Refinement for a linear problem that looks singular.
#pragma once

#include <optional>

#include "verdict/outcome.hpp"

namespace tiba::detail {

/// Refines until the null space is resolved to rounding, and returns the verdict on it. Returns
/// nothing if the problem proves regular on the way; `iterate` is then solved on the finer grid.
std::optional<Outcome> refine_singular(FiniteProblem& problem, IteratePointer& iterate);

}  // namespace tiba::detail
