// Follows a branch in one direction, and records what it meets in order.
#pragma once

#include "branch/course.hpp"
#include "branch/stepper.hpp"

namespace tiba::detail {

/// Adds to `run`, which so keeps its points if memory runs out. `start` is the solution at the
/// entry.
void follow_run(SteeredProblem& steered, Entry entry, const Outcome& start, Run& run);

/// Notes the levels that a point lies on. Returns whether one is an end of the range.
bool note_levels(const SteeredProblem& steered, Waypoint& point, double slack);

}  // namespace tiba::detail
