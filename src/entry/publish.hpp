// Turns the solvers' outcomes into the public value types.
#pragma once

#include "spectrum/mode.hpp"
#include "tiba/solution.hpp"
#include "verdict/outcome.hpp"

namespace tiba::detail {

Solution make_solution(const Model& model, const Effort& effort, Outcome outcome);
Eigenpair make_eigenpair(const Model& model, Mode mode);

}  // namespace tiba::detail
