// Solves a problem whose interval has an unknown end.
#pragma once

#include "verdict/outcome.hpp"

namespace tiba::detail {

/// The interval of a profile, which may be infinite.
Interval interval_of(const Profile& profile);

/// From one reference interval, and then from each interval that is found, until the answer holds
/// in the user's x. `start` is null, or a profile on the first of those.
Outcome solve_from_interval(const Model& model, Effort& effort, Interval reference,
                            const Profile* start);

/// The same with hardly any work for fallbacks. A guess that does not reach so far is no error.
Outcome try_interval(const Model& model, Effort& effort, Interval reference);

/// From each starting interval in turn.
Outcome solve_for_ends(const Model& model, Effort& effort);

}  // namespace tiba::detail
