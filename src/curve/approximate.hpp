// Builds a curve from samples.
#pragma once

#include <functional>

#include "curve/curve.hpp"
#include "tiba/detail/program.hpp"

namespace tiba::detail {

/// Writes a function's values at series_terms rising points.
using Sampler = std::function<void(const double* points, double* values)>;

/// The sampler of a kernel that has no inputs.
Sampler known_function(const Kernel& kernel);

/// The series that interpolates a function between two points.
Series24 fit_piece(const Sampler& sampler, double left, double right);

/// Bisects the pieces between `edges` until each meets the relative tolerance, or shows only
/// noise, whose size at a point may be given. The function is never sampled at an edge. The edges
/// added become landmarks.
Curve approximate(const Sampler& sampler, const Vector& edges, double tolerance, Mesh mesh = {},
                  const std::function<double(double)>& noise = {});

}  // namespace tiba::detail
