// A problem on one truncation of its infinite interval.
#pragma once

#include "infinite/truncation.hpp"
#include "verdict/outcome.hpp"

namespace tiba::detail {

/// Solves on one truncation and gives the verdict there. `start` is null or close to a solution.
using TruncationSolver = std::function<Outcome(FiniteProblem& problem, const Profile* start)>;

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
