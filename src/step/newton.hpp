// Solves a nonlinear problem on one grid, from a start that is near enough.
#pragma once

#include "step/iterate.hpp"

namespace tiba::detail {

/// A solve on one grid aims at this share of the error that the grid is allowed, so that what it
/// leaves does not show in the tails or in the error estimate.
inline constexpr double solve_margin = 0.01;
/// However loose the tolerance, that error counts as no more than this. A rougher iterate might
/// not be near a solution at all.
inline constexpr double loosest_solve = 1e-5;

/// What a solve aims at on a grid that is allowed this error.
constexpr double solve_target(double allowed) {
  return solve_margin * std::min(allowed, loosest_solve);
}

/// The factor on a Newton step that keeps it away from solutions already found.
using Deflation = std::function<double(const Iterate& iterate, const Vector& step)>;

/// When to give up.
struct NewtonLimits {
  int max_steps;
  double least_damping;
};

struct NewtonOptions {
  double target;  // for the size of the last step
  NewtonLimits limits;
  const Deflation* deflation = nullptr;
  /// The dofs are another solver's answer. A first step within the target is then no iteration.
  bool confirms = false;
  bool is_evaluated = false;  // at the dofs, and without fault
};

/// Damped Newton steps from the iterate's dofs, judged by the size of the steps. On failure the
/// dofs are the last ones accepted.
GridResult newton(FiniteProblem& problem, Iterate& iterate, const NewtonOptions& options);

/// Newton's method, for an iterate that comes from a solution on other panels.
GridSolver newton_solver(FiniteProblem& problem);

}  // namespace tiba::detail
