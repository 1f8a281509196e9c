// Checks of a solution on the uniform grid. One grid cannot judge itself: it sees neither a source
// between its nodes nor, at a given size, the difference between singular and well-posed. So its
// error estimate and its verdict come from the panels, which cost far less.
#pragma once

#include "verdict/objection.hpp"

namespace tiba::detail {

struct Comparison {
  const FiniteProblem& problem;
  const Outcome& on_panels;
  Outcome candidate;  // with its error, if both have a solution
  bool converged;
  double worst_place;
  bool gmres_fell_short = false;
};

Comparison compare_with_panels(const FiniteProblem& problem, Outcome candidate, bool converged,
                               const Outcome& on_panels);

Finding panels_solve_the_problem(const Comparison& comparison);
Finding gmres_has_converged(const Comparison& comparison);
Finding grid_has_a_solution(const Comparison& comparison);
Finding grid_agrees_with_panels(const Comparison& comparison);

}  // namespace tiba::detail
