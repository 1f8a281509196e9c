// Recognises a Sturm-Liouville problem, whose eigenvalues are real, simple, and numbered by the
// zeros of their modes. The conditions are checked here, and the equation wherever it is sampled.
#pragma once

#include <optional>

#include "step/finite_problem.hpp"

namespace tiba::detail {

/// A value and a slope, up to a positive factor.
struct Direction {
  double value = 0;
  double slope = 1;
};

/// With y the same on both sides, up to a factor, y' becomes gain y' + kick y.
struct Transfer {
  double gain = 1;
  double kick = 0;
};

struct SturmConditions {
  std::array<Direction, 2> ends;   // that the condition allows, with the slope taken inwards
  std::vector<Transfer> passages;  // one for each cut
};

/// Empty unless there is one equation of second order, linear in the eigenvalue and without
/// integrals, with one condition on y and y' at each end, and interfaces that keep the sign of y.
std::optional<SturmConditions> sturm_conditions(const FiniteProblem& problem);

}  // namespace tiba::detail
