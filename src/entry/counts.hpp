// The checks that the compiler makes of any other problem, for one that is sized at run time.
#pragma once

#include "tiba/detail/model.hpp"

namespace tiba::detail {

/// Each array, whole, in place of its symbol, and each unknown with the order that the equations
/// give it. Throws std::invalid_argument if one is in no equation.
std::vector<Symbol> list_unknowns(Program& program, const Model& model,
                                  std::span<const Symbol> kinds);

/// Throws std::invalid_argument, which names an unknown, unless there are as many equations and
/// conditions as the model's unknowns need.
void require_right_counts(const Model& model);

}  // namespace tiba::detail
