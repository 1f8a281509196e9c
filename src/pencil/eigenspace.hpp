// Inverse iteration for a group of eigenvalues that lie much nearer the shift than any other.
#pragma once

#include "pencil/pencil.hpp"

namespace tiba::detail {

struct GridPair {
  Complex value;
  Field dofs;
  Complex offset;  // from the shift, without the rounding of `value`
  /// How much more rounding moves it because another member's mode is nearly parallel.
  double sensitivity = 1;
};

struct Eigenspace {
  std::vector<GridPair> pairs;
  double residual = unbounded;  // the share of other modes that is left in these
};

/// Iterates from the states given, one for each member. Other eigenvalues are `clearance` away.
/// The pairs are empty if the iteration breaks down.
Eigenspace nearest_eigenspace(const Pencil& pencil, std::vector<Field> states, double clearance);

}  // namespace tiba::detail
