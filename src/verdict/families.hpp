// Solutions of a nonlinear problem that are not isolated, such as a pulse that may slide.
#pragma once

#include <optional>

#include "verdict/outcome.hpp"

namespace tiba::detail {

/// Whether the equations read an unknown but have ceased to respond to it, as tanh does far out.
/// Any value then solves them to rounding, though none may be a solution.
bool has_gone_flat(const Iterate& iterate);

/// The refusal that holds `fine`, if that solves its equations, which leave the `residual` given,
/// while their linearization has a smooth null vector. `coarse` is the same on wider panels.
std::optional<Outcome> family_member(FiniteProblem& problem, const Iterate& coarse, Iterate& fine,
                                     double residual);

}  // namespace tiba::detail
