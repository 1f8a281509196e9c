// The error estimate of a solution on panels.
#pragma once

#include "verdict/objection.hpp"

namespace tiba::detail {

/// The uncrowded end panel is some sixteen times as wide, which beside a square root makes its
/// error four times as large.
inline constexpr double uncrowded_error_ratio = 4;

/// A solution, and the same problem solved again on panels half as wide.
struct Confirmation {
  const FiniteProblem& problem;
  const Iterate& coarse;
  const Iterate& fine;
  Outcome candidate;  // the finer solution; its error is the sum of the next two
  Gap difference;     // relative to the scales
  double rounding;
  const Iterate* uncrowded = nullptr;  // see estimate_error; null if none, or if it failed
};

/// The largest difference of any unknown or parameter, relative to the scales of `fine`.
Gap relative_difference(const Iterate& fine, const Profile& finer, const Profile& coarser);

/// The panels of `fine` must subdivide those of `coarse`.
///
/// Panels at the limit of double precision hardly change when halved. If there are any, what they
/// miss shows instead beside `uncrowded`, a solution whose panels stop well short of the limit. It
/// holds no curves if that solve failed. `amplification` is that of the latest probe.
Confirmation estimate_error(const FiniteProblem& problem, const Iterate& coarse,
                            const Iterate& fine, const std::optional<Profile>& uncrowded,
                            double amplification);

Finding estimate_meets_tolerance(const Confirmation& confirmation);

/// Explains an objection to a fault near `at` that the estimate does not count. The result refers
/// to `confirmation` and `reason`.
std::function<Outcome()> unbounded_error_at(const Confirmation& confirmation, double at,
                                            const char* reason);

}  // namespace tiba::detail
