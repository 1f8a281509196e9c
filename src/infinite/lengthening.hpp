// The loop that lengthens a truncation until the solution on it stands for the infinite interval.
#pragma once

#include "infinite/truncated.hpp"

namespace tiba::detail {

/// Leaves `truncation` as the last that was tried. A member of a family is returned at once.
Outcome lengthen_until_judged(const Model& model, Effort& effort, const TruncationSolver& solver,
                              Truncation& truncation, const Profile* start);

}  // namespace tiba::detail
