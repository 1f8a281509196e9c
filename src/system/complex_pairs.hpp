// The Jacobian of an analytic problem is the real form of a complex matrix of half its size.
#pragma once

#include "system/system.hpp"

namespace tiba::detail {

/// The places of the real and the imaginary part of each complex row and column.
struct ComplexPairs {
  std::vector<std::array<int, 2>> rows;
  std::vector<std::array<int, 2>> columns;
};

/// Empty unless the system has that form.
ComplexPairs complex_pairs(const System& system);

}  // namespace tiba::detail
