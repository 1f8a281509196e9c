// The Ceres path, for nonlinear problems.
#pragma once

#include "solve/drivers.hpp"
#include "solve/start.hpp"

namespace tiba::detail {

extern const Method ceres_method;

IteratePointer iterate_from(const Job& job, const Profile& profile, const Vector& edges);

/// Newton's method, for an iterate that is already close.
Corrector newton_corrector(Job& job);

/// Ceres, then Newton's method.
Correction correct_cold(Job& job, Iterate& iterate, int ceres_steps);

struct Continuation {
  Outcome outcome;
  double reached = unbounded;  // the least factor on the highest derivatives that was solved
};

/// Multiplies the highest derivatives by a factor large enough to make the problem easy, and
/// leads it down to 1.
Continuation solve_by_continuation(Job& job, const Start& start);

/// Newton's method from varied starts, kept away from the solutions in `found`, to which it adds
/// until it has `enough`.
void search_for_solutions(Job& job, const Start& start, std::vector<Outcome>& found, int enough);

}  // namespace tiba::detail
