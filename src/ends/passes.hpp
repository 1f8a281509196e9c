// Solves a problem with unknown ends from one start, on reference intervals that approach the true
// one.
#pragma once

#include "verdict/outcome.hpp"

namespace tiba::detail {

/// The interval of a profile, which may be infinite.
Interval interval_of(const Profile& profile);

/// The model's unknown ends as they are on an interval, such as "T = 2".
std::string ends_text(const Model& model, Interval interval);

/// One pass, for a model that has been stretched.
Outcome solve_on_known_interval(Model model, Effort& effort, const Profile* start);

/// From one reference interval, and then from each interval that is found, until the answer holds
/// in the user's x. `start` is null, or a profile on the first of those.
Outcome solve_from_interval(const Model& model, Effort& effort, Interval reference,
                            const Profile* start);

}  // namespace tiba::detail
