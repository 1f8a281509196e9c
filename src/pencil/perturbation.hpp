// The derivatives of a simple eigenpair on one grid by the given parameters.
#pragma once

#include "pencil/pencil.hpp"

namespace tiba::detail {

struct PairRate {
  Complex of_value;
  Field of_mode;         // with no part along the mode
  double mode_rate = 0;  // its size, over that of the mode
};

struct Perturbation {
  Field mode;
  std::vector<PairRate> rates;  // for each given parameter; empty if the iteration broke down
};

/// Factorizes the pencil at its eigenvalue nearest `expected`, to within `accuracy` times the gap
/// to the next. The inverse there multiplies each right side's part along the adjoint mode by one
/// huge number, so the ratio of two responses needs no adjoint problem.
Perturbation perturbation_of(Pencil& pencil, Complex expected, double gap, double accuracy);

}  // namespace tiba::detail
