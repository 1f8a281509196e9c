// Restarted GMRES for a map that has no matrix. Eigen's takes one only through private names.
#pragma once

#include <functional>

#include "numeric/basics.hpp"

namespace tiba::detail {

using LinearMap = std::function<void(const Vector& in, Vector& out)>;

struct GmresResult {
  Vector solution;  // the best that was found
  bool converged = false;
};

/// Solves map(solution) = right_side, to a relative residual of `tolerance`.
[[nodiscard]] GmresResult gmres(const LinearMap& map, const Vector& right_side, double tolerance);

}  // namespace tiba::detail
