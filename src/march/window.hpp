// One panel of a march: its start, and whether its solution is good enough.
#pragma once

#include "step/iterate.hpp"

namespace tiba::detail {

/// The dofs of the Taylor polynomials through the values of all slots at the end of `cell` from
/// which `direction` leads.
Vector extrapolated(const Grid& grid, const Cell& cell, std::span<const double> slots,
                    int direction);

struct WindowTargets {
  Scales scales;
  double length = 0;  // over which an error in a slope goes on to act
  double accuracy = 0;
};

struct WindowQuality {
  double tail = unbounded;    // relative to the scales
  double excess = unbounded;  // above 1 if it is too wide
  /// The same, as advice for the next one. It keeps the digits of a small unknown that may grow
  /// again.
  double advised_excess = unbounded;
  bool is_rough = true;          // so that narrowing gains little
  bool starts_singular = false;  // so that its tail is large however narrow it is
  bool has_switched = false;     // the equations change between its last node and its end

  [[nodiscard]] bool passes() const { return excess <= 1 && !has_switched; }
};

/// For one panel of an iterate that has just been solved.
WindowQuality window_quality(const Iterate& iterate, int cell, int direction,
                             const WindowTargets& targets);

/// The factor on the width that would remove an excess, if the solution is smooth.
double advised_growth(double excess);

}  // namespace tiba::detail
