// Plain solves of a branch's problem, at one value of its parameter.
#pragma once

#include "result/branch_contents.hpp"
#include "verdict/outcome.hpp"

namespace tiba::detail {

Outcome solve_with_parameter_held(Model model, const double& value, Effort& effort);

/// For a point of the branch, which is in the user's x: its sensitivities to the given parameters,
/// with the varied one held.
std::vector<Outcome> sensitivities_on_branch(const Model& model, const Outcome& point,
                                             PointKind kind);

}  // namespace tiba::detail
