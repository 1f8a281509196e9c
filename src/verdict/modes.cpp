#include "verdict/modes.hpp"

#include "verdict/flux_jumps.hpp"
#include "verdict/point_sources.hpp"

namespace tiba::detail {

Finding eigenvalue_is_the_one_expected(const EigenvalueCandidate& candidate) {
  return candidate.stray <= lane_share ? no_objection : Finding(Objection{SharpenEstimates{}});
}

Finding eigenvalue_is_confirmed(const EigenvalueCandidate& candidate) {
  // Beside a singular end away from x = 0, doubles may run out just short of the tolerance. That
  // estimate is about twice the error, so half of what the promise allows leaves a wide margin.
  const double allowed = candidate.is_singular ? promised_error / 2 : 1;
  if (candidate.error <= allowed * candidate.tolerance) {
    return no_objection;
  }
  return Objection{TightenTargets{.difference = candidate.error}};
}

Finding mode_has_continuous_fluxes(const ModeCandidate& candidate) {
  return find_flux_jump(candidate.problem, candidate.mode);
}

Finding impulses_of_mode_have_a_meaning(const ModeCandidate& candidate) {
  return find_ambiguous_impulse(candidate.problem, candidate.mode);
}

Finding eigenvalue_has_stopped_changing(const BoundStateCandidate& candidate) {
  return lengthen_unless(candidate.change <= candidate.tolerance);
}

Finding mode_has_faded(const BoundStateCandidate& candidate) {
  return lengthen_unless(candidate.leakage < std::sqrt(candidate.tolerance));
}

}  // namespace tiba::detail
