// Locates a branch point. No solve is sound there, so it is interpolated from points on both sides.
#pragma once

#include "branch/station.hpp"

namespace tiba::detail {

/// What it takes to leave a branch point along the other branch.
struct Junction {
  Ground ground;
  Station beside;  // on the first branch; its grid is that of the vectors
  Knot at;
  Vector mode;  // the null vector that lies in the steering's plane
  Scales sizes;
  Scales least_scales;
  bool is_multiple = false;  // there are more null vectors
};

struct BranchCrossing {
  /// `solved` for a branch point. It has no message if there is none, or the step is too long to
  /// tell.
  Outcome outcome;
  Knot knot{};  // on the step's grid
  std::shared_ptr<const Junction> junction{};
  bool is_near_miss = false;  // two branches come close, and are seen not to cross
};

/// For a step whose Jacobian is singular at about `place`, from 0 to 1. The steering must have the
/// step's normal.
BranchCrossing find_crossing(SteeredProblem& steered, const Ground& ground, const Station& from,
                             const Station& to, double place, const Scales& sizes);

}  // namespace tiba::detail
