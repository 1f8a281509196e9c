// A problem on one truncation of its infinite interval.
#pragma once

#include "curve/profile.hpp"
#include "infinite/truncation.hpp"
#include "step/finite_problem.hpp"

namespace tiba::detail {

struct Truncated {
  Truncated(Model whole, const Truncation& truncation, Effort& effort);
  Truncated(const Truncated&) = delete;
  Truncated& operator=(const Truncated&) = delete;

  /// Carries the curves on to infinity.
  void fit_far_fields(const Profile& profile) const;

  Model model;
  FiniteProblem problem;
  double tolerance;  // for the whole interval; the problem's own is tighter
};

}  // namespace tiba::detail
