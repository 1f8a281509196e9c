// The conditions given to `until`, at states of a branch.
#pragma once

#include "step/finite_problem.hpp"

namespace tiba::detail {

/// Zero where the condition holds.
double stop_value(const FiniteProblem& problem, int stop, const Grid& grid, const Vector& dofs);

/// What the error of a solution could make of it. A condition that holds all along a branch, as by
/// symmetry, stays below this and ends nothing.
double stop_noise(const FiniteProblem& problem, int stop, const Grid& grid, const Vector& dofs);

}  // namespace tiba::detail
