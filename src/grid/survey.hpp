// A look at the problem's data before solving, for jumps, corners and narrow features that would
// fall between the nodes of a wide panel.
#pragma once

#include "curve/approximate.hpp"
#include "numeric/basics.hpp"
#include "tiba/detail/program.hpp"

namespace tiba::detail {

struct Survey {
  Vector corners;    // where the data is not smooth, in rising order
  Vector landmarks;  // panel edges with which the nodes see every feature that was found
};

/// Surveys the knowns of the listed kernels between `from` and `to`, and adds the corners and
/// landmarks that the program declares. Samples are at most 0.5% of the interval apart.
Survey survey(const Program& program, std::span<const int> kernels, double from, double to,
              std::span<const double> breakpoints);

/// The zeros of what a comparison switches on. Empty if that is not finite throughout.
Vector switch_points(const Sampler& switched, double from, double to);

/// The ends, the corners, and the landmarks that do not crowd them, in rising order.
Vector edges_from(const Survey& survey, double from, double to);

}  // namespace tiba::detail
