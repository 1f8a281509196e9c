// The existence theorem: whether a singular linear problem has many solutions or none.
#pragma once

#include <optional>

#include "verdict/null_space.hpp"
#include "verdict/outcome.hpp"

namespace tiba::detail {

/// A refusal if a regular problem could give the same null vector in double precision.
std::optional<Outcome> refusal_if_undecidable(const FiniteProblem& problem, const Iterate& iterate,
                                              const NullSpace& null_space);

/// `infinitely_many` or `no_solution`, from a null space that was refined towards `target`.
/// Overwrites the iterate's dofs.
Outcome singular_verdict(const FiniteProblem& problem, Iterate& iterate, NullSpace null_space,
                         double target);

/// The refusal of a nonlinear iterate whose linearization is singular to working precision.
Outcome singular_linearization(const FiniteProblem& problem, const Iterate& iterate);

}  // namespace tiba::detail
