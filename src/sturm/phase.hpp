// Counts zeros: the Pruefer phase of the solutions that start from the two ends. Each slice is
// crossed by the constant perturbation method of Ixaru, to second order.
#pragma once

#include "sturm/slicing.hpp"

namespace tiba::detail {

/// In half-turns. It rises with lambda, and equals n at the eigenvalue whose mode has n zeros.
double phase_at(const Slicing& slicing, double lambda);

}  // namespace tiba::detail
