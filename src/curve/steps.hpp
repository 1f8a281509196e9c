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

/// The points at which jump_height reads a function, in half-widths of a narrow bracket.
inline constexpr std::array bracket_points{-256.0, -16.0, -1.0, 1.0, 16.0, 256.0};
/// The place among those of the bracket's left side. Its right side is next.
inline constexpr int left_of_bracket = 2;

/// By how much a function jumps within a bracket, apart from the slope that it has on both sides.
/// Zero for a steep slope, a root or a corner.
double jump_height(const Vector& values);

}  // namespace tiba::detail
