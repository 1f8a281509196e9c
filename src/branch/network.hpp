// A branch, and those that cross it.
#pragma once

#include "branch/course.hpp"

namespace tiba::detail {

/// Adds the branch through a solution at its own value of the parameter; and, if asked, those that
/// cross it, and so on. The courses are in the solver's terms, and keep all that was found if
/// memory runs out.
void follow_network(SteeredProblem& steered, Outcome first, double heading, bool with_crossing_ones,
                    std::vector<Course>& courses);

}  // namespace tiba::detail
