// Recognises an initial value problem.
#pragma once

#include <optional>

#include "step/finite_problem.hpp"

namespace tiba::detail {

struct InitialValues {
  double at = 0;                // either end, or an inner point
  std::vector<int> conditions;  // the kernels of those that hold there
  /// The kernels of the interface conditions at each of the layout's cuts.
  std::vector<std::vector<int>> at_cuts;
};

/// Nothing unless all the conditions but those of interfaces are at one point, and the equations
/// read nothing that lies ahead of a march from there.
std::optional<InitialValues> initial_values(const FiniteProblem& problem);

}  // namespace tiba::detail
