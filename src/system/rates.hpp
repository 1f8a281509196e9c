// How fast the homogeneous solutions change near a node, with the coefficients frozen there.
#pragma once

#include "system/frozen.hpp"

namespace tiba::detail {

/// The largest rates, for each unit of x. None is negative.
struct Rates {
  double growing = 0;
  double decaying = 0;
  double oscillating = 0;  // of modes that turn faster than they grow or decay
  double damping = 0;      // the growth or decay of the fastest of those
  double trace = 0;        // the sum of all the rates, with their signs
  bool overflows = false;  // so the rates are too large to be given
  bool solvable = true;    // whether the equations determine the highest derivatives
};

/// Rates below `negligible` may be reported as zero.
Rates local_rates(const System& system, int cell, int node, double negligible);
/// The same for the equations at any point.
Rates local_rates(const Layout& layout, const Partials& partials, double negligible);

/// Their trace alone, at far less cost. Nothing if the equations are not solvable there.
std::optional<double> sum_of_rates(const System& system, int cell, int node);

/// Whether the equations determine their highest derivatives anywhere in the cell.
bool is_solvable_in(const System& system, int cell);

/// How fast each mode grows over a distance that may be negative, in falling order. A rate that
/// rounding could explain is zero. Empty if the equations are not finite, or do not determine their
/// highest derivatives.
Small<double> growth_over(const Layout& layout, const Partials& partials, double distance);

}  // namespace tiba::detail
