// The error estimate of the sensitivities of a solution on panels.
#pragma once

#include "step/sensitivities.hpp"
#include "verdict/estimate.hpp"
#include "verdict/sensitivity_errors.hpp"

namespace tiba::detail {

/// The grids that a solution has been confirmed on.
struct SensitivityEvidence {
  FiniteProblem& problem;
  const Confirmation& confirmation;
  const GridSensitivities& coarse;
  const GridSensitivities& fine;
  const GridSensitivities* uncrowded;  // as in Confirmation
  double amplification;                // of the latest probe
};

/// A bound for all of them, each relative to its own sizes, from one mixture on the coarse panels.
/// Infinite where each needs an estimate of its own.
double joint_error(const SensitivityEvidence& evidence);

/// Whether the solution rests on a corner, as y = 0 does on that of abs(y), so that the sensitivity
/// jumps as it leaves. `references` are what the sensitivity's error is relative to.
bool lies_on_corner(const SensitivityEvidence& evidence, int given, const Scales& references);

/// `finer` is its profile on the fine panels.
SensitivityErrors estimate_sensitivity(const SensitivityEvidence& evidence, int given,
                                       const Profile& finer);

}  // namespace tiba::detail
