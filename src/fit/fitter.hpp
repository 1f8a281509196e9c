// A fit from its first solution to its verdict.
#pragma once

#include "fit/trial.hpp"
#include "tiba/fit.hpp"

namespace tiba::detail {

struct TrialSolver {
  /// With these values of all the given parameters, from an earlier solution. It may throw
  /// std::invalid_argument for values that make no problem.
  std::function<Solution(const Vector& givens, const Solution& earlier, double tolerance)> solve;
  /// Whether the user's callback has asked to stop.
  const bool& stopped;
};

/// `model` is at the starts, and `first` is its solution. The data have passed validate_data.
Fit fit_from(const Model& model, const std::vector<Observable>& observables, Solution first,
             const TrialSolver& solver);

}  // namespace tiba::detail
