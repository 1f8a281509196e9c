// Checks of one eigenpair. Errors of an eigenvalue are relative to its size.
#pragma once

#include "verdict/objection.hpp"

namespace tiba::detail {

/// Modes are resolved to this at least, or they would not show whether they are the ones expected.
inline constexpr double loosest_mode_accuracy = 1e-6;

/// An unknown this small beside the others in a mode has errors of their making.
inline constexpr double least_share_in_mode = 1e-4;

inline double mode_accuracy(double tolerance) {
  return std::clamp(tolerance, epsilon, loosest_mode_accuracy);
}

/// A mode that has fallen by this many e-folds is well below the tolerance.
inline double faded_depth(double tolerance) {
  constexpr double margin = 4;
  return margin - std::log(mode_accuracy(tolerance));
}

struct EigenvalueCandidate {
  double error;  // from the coarser panels, and from rounding
  double tolerance;
  double stray = 0;  // from the estimate that stands for it, as a share of the way to the next
  bool is_singular = false;  // its mode is not smooth, so the error counts what is still to come
};

/// The most that an eigenvalue may stray.
inline constexpr double lane_share = 0.1;

/// The estimates are complete and in order. So are the eigenvalues, if each keeps close to its own.
Finding eigenvalue_is_the_one_expected(const EigenvalueCandidate& candidate);

Finding eigenvalue_is_confirmed(const EigenvalueCandidate& candidate);

struct ModeCandidate {
  const FiniteProblem& problem;
  const Outcome& mode;
};

Finding mode_has_continuous_fluxes(const ModeCandidate& candidate);

Finding impulses_of_mode_have_a_meaning(const ModeCandidate& candidate);

struct BoundStateCandidate {
  double change;   // of the eigenvalue since the shorter truncation
  double leakage;  // the mode's relative size in the outer part of the truncation
  double tolerance;
};

Finding eigenvalue_has_stopped_changing(const BoundStateCandidate& candidate);

/// The end of the truncation moves an eigenvalue by the square of the mode's size there.
Finding mode_has_faded(const BoundStateCandidate& candidate);

}  // namespace tiba::detail
