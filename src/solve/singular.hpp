// The existence theorem: whether a singular linear problem has many solutions or none.
#pragma once

#include "solve/refine.hpp"

namespace tiba::detail {

/// Refines until the null space is resolved to rounding, then gives the verdict. Returns nothing
/// if the problem proves regular on the way; `iterate` is then solved on the finer grid.
std::optional<Outcome> judge_singular(Job& job, IteratePointer& iterate);

/// The refusal of a nonlinear iterate whose linearization is singular to working precision.
Outcome singular_linearization(const Job& job, const Iterate& iterate);

}  // namespace tiba::detail
