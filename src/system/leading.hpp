// The coefficient of the one highest derivative in an equation, which may be complex.
#pragma once

#include "system/system.hpp"

namespace tiba::detail {

struct LeadingCoefficient {
  /// For the part of a complex derivative that has the larger coefficient.
  int slot = -1;
  std::array<Complex, panel_nodes> values{};
  /// The values lie on one line through zero, as real ones do. The coefficient of `slot` then
  /// vanishes wherever the whole does.
  bool is_straight = true;
};

/// On a panel. Its slot is -1 if the equation reads no highest derivative, or those of several
/// unknowns.
LeadingCoefficient leading_coefficient(const System& system, int cell, int equation);

/// Whether two values lie on one line through zero, to rounding.
bool are_in_line(Complex a, Complex b);

}  // namespace tiba::detail
