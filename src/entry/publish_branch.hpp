// Turns the solver's record of a branch into the user's.
#pragma once

#include "branch/course.hpp"
#include "tiba/branch.hpp"

namespace tiba::detail {

/// `steered` may be null if the course has no solved start.
Branch make_branch(const Model& model, const SteeredProblem* steered, Course course);

}  // namespace tiba::detail
