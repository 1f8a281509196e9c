// How fast the solutions of z' = A z grow.
#pragma once

#include <span>

#include "numeric/basics.hpp"

namespace tiba::detail {

/// The real parts of the eigenvalues of A, in falling order. The units of the states do not matter,
/// and a rate that rounding could explain is zero. Empty if A is not finite.
Small<double> growth_rates(std::span<const double> matrix, int size);

}  // namespace tiba::detail
