#include "descent/cold_solve.hpp"

#include "descent/least_squares.hpp"
#include "step/newton.hpp"

namespace tiba::detail {
namespace {

/// Eight panels of one equation. Ceres's steps are dense, so with more equations than these
/// Newton's method goes first even on one panel.
constexpr int most_small_unknowns = 150;
constexpr int most_small_equations = 4;
/// Far from a solution, heavy damping and many steps are normal.
constexpr NewtonLimits cold_limits{.max_steps = 40, .least_damping = 1e-3};
constexpr int cold_ceres_steps = 30;
/// A grid as small as two panels of one equation may be too coarse to have a solution near the
/// last. On a larger one, or after more steps, continuation finds the solution sooner, so it goes
/// first.
constexpr int most_rescued_unknowns = 40;
constexpr int rescue_ceres_steps = 8;
/// Of the work that is left, so that the attempts after it get some too.
constexpr double rescue_share = 0.4;
/// However loose the tolerance, quadratic convergence must be seen before a start is trusted.
constexpr double loosest_cold_solve = 1e-7;
/// Ceres's estimate of its error is rough, so it aims this much lower.
constexpr double ceres_margin = 0.02;

GridResult confirm(FiniteProblem& problem, Iterate& iterate, double accuracy, Halt halt) {
  if (iterate.is_draft) {
    iterate.measure();
    return {.converged = true};
  }
  return newton(problem, iterate,
                {.target = accuracy,
                 .limits = cold_limits,
                 .confirms = true,
                 .is_evaluated = halt == Halt::converged});
}

/// Newton's method, and Ceres from the same start if that fails.
GridResult with_rescue(FiniteProblem& problem, Iterate& iterate, const GridSolver& by_newton,
                       double accuracy, int ceres_steps) {
  Vector start = iterate.dofs;
  const GridResult result = by_newton(iterate, accuracy);
  if (result.converged || result.fault || problem.spare_work() <= 0) {
    return result;
  }
  iterate.dofs = std::move(start);
  return solve_by_ceres(problem, iterate, accuracy, ceres_steps,
                        rescue_share * problem.spare_work());
}

}  // namespace

GridResult solve_by_ceres(FiniteProblem& problem, Iterate& iterate, double accuracy, int max_steps,
                          double max_work) {
  return confirm(
      problem, iterate, accuracy,
      minimise_residual(problem, iterate, {ceres_margin * accuracy, max_steps, max_work}).halt);
}

GridResult solve_from_cold(FiniteProblem& problem, Iterate& iterate, bool is_evaluated) {
  const double accuracy = solve_margin * std::min(problem.tolerance, loosest_cold_solve);
  if (iterate.system.size() <= most_small_unknowns &&
      iterate.layout().unknowns <= most_small_equations) {
    // Where the first step raises the residual, that is a poor guide. Ceres would need several more
    // only to find its damping, while Newton's method damps by the size of its own corrections.
    const DescentOptions options{.target = ceres_margin * accuracy,
                                 .max_steps = cold_ceres_steps,
                                 .max_work = unbounded,
                                 .is_evaluated = is_evaluated,
                                 .ends_at_bad_start = true};
    if (const Halt halt = minimise_residual(problem, iterate, options).halt;
        halt != Halt::bad_start) {
      return confirm(problem, iterate, accuracy, halt);
    }
  }
  const GridSolver by_newton = [&problem](Iterate& on, double target) {
    return newton(problem, on, {target, cold_limits});
  };
  return with_rescue(problem, iterate, by_newton, accuracy, cold_ceres_steps);
}

GridSolver rescuing_solver(FiniteProblem& problem) {
  return [&problem, by_newton = newton_solver(problem)](Iterate& iterate, double accuracy) {
    return iterate.system.size() <= most_rescued_unknowns
               ? with_rescue(problem, iterate, by_newton, accuracy, rescue_ceres_steps)
               : by_newton(iterate, accuracy);
  };
}

}  // namespace tiba::detail
