// Checks of whether a truncation of an infinite interval is long enough.
#pragma once

#include "verdict/objection.hpp"

namespace tiba::detail {

/// Where distances on an infinite interval start: its finite end, or else 0.
inline double centre_of(Interval whole) {
  return std::isfinite(whole.from) ? whole.from : (std::isfinite(whole.to) ? whole.to : 0.0);
}

/// A solution on a truncation, beside the last one on a shorter truncation.
struct Lengthened {
  const FiniteProblem& problem;
  const Outcome& candidate;  // its error includes the change from the shorter one
  const Outcome& shorter;
  int lengthenings;
  double tolerance;
};

inline constexpr const char* many_decay_message =
    "the conditions at infinity do not single out one solution, since others decay too; change a "
    "condition, or move one from infinity to a finite point";

/// The largest change between two truncations, over the shorter one and on its way to infinity.
double change_between(const Outcome& longer, const Outcome& shorter);

Finding solution_has_stopped_changing(const Lengthened& truncation);

/// Where another solution decays too, each longer truncation is much nearer to singular.
Finding far_conditions_single_out_one_solution(const Lengthened& truncation);

/// Whether the truncations are long enough to show that, and no longer drift that way.
Finding conditioning_has_settled(const Lengthened& truncation);

/// The far field of a solution on a truncation is fitted to the tolerance over this, so that the
/// ten times by which a fit may miss still leave half of the tolerance.
inline constexpr double far_field_margin = 20;

}  // namespace tiba::detail
