// Whether the linearized problem gives the sensitivities at all. Two grids would agree on those
// that it gets wrong.
#pragma once

#include <map>

#include "curve/profile.hpp"
#include "step/finite_problem.hpp"

namespace tiba::detail {

struct Obstacles {
  std::map<int, std::string> reasons;  // by the given parameters for which it does not
  Vector steep_edges;                  // that the panels need first, if any
};

Obstacles obstacles_to_sensitivities(const FiniteProblem& problem, const Profile& solution);

inline constexpr const char* not_finite_sensitivity =
    "the derivative of the problem by it is not finite, as that of sqrt(p) is at 0";

}  // namespace tiba::detail
