// Eigen's GMRES, compiled once.
#pragma once

#include <functional>

#include "numeric/basics.hpp"

namespace tiba::detail {

using LinearMap = std::function<void(const Vector& in, Vector& out)>;

/// Solves map(solution) = right_side by restarted GMRES, to a relative residual of `tolerance`.
Vector gmres(const LinearMap& map, const Vector& right_side, double tolerance);

}  // namespace tiba::detail
