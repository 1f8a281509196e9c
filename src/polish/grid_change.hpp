// How the eigenpairs of a lane change when the panels are halved.
#pragma once

#include "pencil/eigenspace.hpp"
#include "polish/lane.hpp"

namespace tiba::detail {

/// The eigenpairs of a lane on one grid.
struct LaneSolution {
  const Pencil* pencil = nullptr;
  std::vector<GridPair> pairs;  // empty if the iteration broke down
  double residual = unbounded;
  Vector roundings;  // of each eigenvalue

  /// Whether two eigenvalues are one, as far as rounding can tell.
  [[nodiscard]] bool are_tied(int a, int b) const;
};

/// Factorizes the pencil beside the lane's members, which are expected at `expected`.
LaneSolution solve_lane(Pencil& pencil, const Lane& lane, Complex expected);

struct GridChange {
  double of_value = 0;
  /// Relative to the mode's size. That of a repeated eigenvalue is measured from the eigenspace.
  double of_mode = 0;
};

struct Halving {
  LaneSolution fine;
  std::vector<GridChange> changes;  // for each of its pairs
};

/// Solves again on `fine`, which has two panels for each of the coarse solution's.
Halving solve_on_halved_panels(Pencil& fine, const Lane& lane, const LaneSolution& coarse);

}  // namespace tiba::detail
