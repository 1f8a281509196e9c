// The two ways on to a branch: from a solution at a given value, and from a branch point.
#pragma once

#include "branch/stepper.hpp"

namespace tiba::detail {

struct Entrance {
  Outcome start;
  /// One for each direction that stays in the range. Empty if the start is not solved.
  Small<Entry, 2> entries{};
};

/// `first` solves the problem at its own value of the parameter, and is in the solver's terms.
/// `heading` is the sign of the parameter's first change.
Entrance enter_at(SteeredProblem& steered, Outcome first, double heading);

/// The other branch through a simple branch point. Its first run starts just before that.
Entrance enter_across(SteeredProblem& steered, const Junction& junction);

}  // namespace tiba::detail
