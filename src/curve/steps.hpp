// Finds where a function jumps or steps between the nodes of some panels.
#pragma once

#include "curve/approximate.hpp"

namespace tiba::detail {

struct Steps {
  /// Edges beside which the function may jump: bisection did not close the gap between the sides.
  Vector suspects;
  /// The edges that resolve each smooth step that is far narrower than its panel.
  Vector steep_edges;
};

/// A step below the share `least` of the function's size is not seen. `is_jump` says of an edge
/// that the function is known to jump there, which saves closing in on it.
Steps find_steps(const Sampler& sampler, const Vector& edges, double least,
                 const std::function<bool(double at)>& is_jump);

}  // namespace tiba::detail
