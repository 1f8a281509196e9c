#include "verdict/modes.hpp"

#include "verdict/flux_jumps.hpp"

namespace tiba::detail {

Finding eigenvalue_is_confirmed(const EigenvalueCandidate& candidate) {
  if (candidate.error <= candidate.tolerance) {
    return no_objection;
  }
  return Objection{TightenTargets{.difference = candidate.error}};
}

Finding mode_has_continuous_fluxes(const ModeCandidate& candidate) {
  return find_flux_jump(candidate.problem, candidate.mode);
}

Finding eigenvalue_has_stopped_changing(const BoundStateCandidate& candidate) {
  return lengthen_unless(candidate.change <= candidate.tolerance);
}

Finding mode_has_faded(const BoundStateCandidate& candidate) {
  return lengthen_unless(candidate.leakage < std::sqrt(candidate.tolerance));
}

}  // namespace tiba::detail
