// Checks of one eigenpair. Errors of an eigenvalue are relative to its size.
#pragma once

#include "verdict/objection.hpp"

namespace tiba::detail {

struct EigenvalueCandidate {
  double error;  // from the coarser panels, and from the rounding of the shift
  double tolerance;
};

Finding eigenvalue_is_confirmed(const EigenvalueCandidate& candidate);

struct ModeCandidate {
  const FiniteProblem& problem;
  const Outcome& mode;
};

Finding mode_has_continuous_fluxes(const ModeCandidate& candidate);

struct BoundStateCandidate {
  double change;   // of the eigenvalue since the shorter truncation
  double leakage;  // the mode's relative size in the outer part of the truncation
  double tolerance;
};

Finding eigenvalue_has_stopped_changing(const BoundStateCandidate& candidate);

/// The end of the truncation moves an eigenvalue by the square of the mode's size there.
Finding mode_has_faded(const BoundStateCandidate& candidate);

}  // namespace tiba::detail
