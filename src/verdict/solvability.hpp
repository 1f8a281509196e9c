// Checks of the equations themselves, before any refinement.
#pragma once

#include "verdict/objection.hpp"

namespace tiba::detail {

struct Linearization {
  const FiniteProblem& problem;
  const Iterate& iterate;  // evaluated
};

/// Refuses if, throughout some panel, the equations cannot be solved for the highest derivatives.
Finding highest_derivatives_are_determined(const Linearization& equations);

}  // namespace tiba::detail
