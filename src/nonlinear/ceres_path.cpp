#include "nonlinear/ceres_path.hpp"

#include "adapt/refine.hpp"
#include "nonlinear/cold_solve.hpp"
#include "nonlinear/continuation.hpp"
#include "nonlinear/deflation.hpp"
#include "nonlinear/failure.hpp"
#include "nonlinear/least_squares.hpp"
#include "nonlinear/varied_starts.hpp"
#include "step/newton.hpp"
#include "system/conversion.hpp"
#include "verdict/refusals.hpp"
#include "verdict/solvability.hpp"

namespace tiba::detail {
namespace {

/// A warm start that needs more steps or real damping is not near, and might change branch.
constexpr NewtonLimits warm_limits{.max_steps = 12, .least_damping = 0.1};

/// Ceres's steps on a first grid: enough to leave a flat start, and few since each is dense.
constexpr int first_ceres_steps = 3;
/// It gets more where Newton's method fails on a grid as small as two panels of one equation,
/// which may be too coarse to have a solution near the last one.
constexpr int rescue_ceres_steps = 6;
constexpr int most_rescued_unknowns = 40;

/// A refused answer with three digits has found the solution, and another start would not better
/// it.
constexpr double located_error = 1e-3;

/// On the paper's grid, Ceres gains four digits of the residual, and Newton's method goes on to
/// rounding, so that only the grid's own error is left.
constexpr double uniform_ceres_reduction = 1e-8;
constexpr int uniform_ceres_steps = 20;
constexpr NewtonOptions uniform_newton{.target = 1e-13,
                                       .limits = {.max_steps = 30, .least_damping = 1e-4}};

bool is_final(const FiniteProblem& problem, const Outcome& outcome) {
  return outcome.status == Status::solved || problem.effort.stopped;
}

/// Refinement from a solution on the first grid. Ceres steps in where Newton's method fails on a
/// grid that is still small.
Outcome refine_from(FiniteProblem& problem, IteratePointer& iterate) {
  const GridSolver by_newton = newton_solver(problem);
  const GridSolver with_rescue = [&](Iterate& on, double accuracy) {
    const GridResult result = by_newton(on, accuracy);
    return result.converged || on.system.size() > most_rescued_unknowns
               ? result
               : solve_from_cold(problem, on, rescue_ceres_steps);
  };
  return refine_until_judged(problem, iterate, with_rescue, problem.max_unknowns);
}

Outcome ceres_on_panels(FiniteProblem& problem, const Profile* nearby) {
  if (std::optional<Outcome> refused = refusal_if_too_large(problem)) {
    return *std::move(refused);
  }
  problem.pole_sides.clear();
  Start start = first_start(problem, nearby);
  IteratePointer iterate = iterate_from(problem, start.profile, start.edges);
  if (start.warm && newton(problem, *iterate,
                           {solve_margin * std::min(problem.tolerance, loosest_solve), warm_limits})
                        .converged) {
    if (Outcome outcome = refine_from(problem, iterate); outcome.status != Status::not_converged) {
      return outcome;
    }
  }
  if (start.warm) {
    iterate = iterate_from(problem, start.profile, start.edges);
  }
  const Vector asked = iterate->dofs;
  if (const Fault fault = make_defined(problem, *iterate)) {
    return fault_outcome(problem, fault);
  }
  if (iterate->dofs != asked) {
    start.profile = to_profile(iterate->grid(), iterate->dofs, true);
  }
  keep_to_its_side(problem, *iterate);
  Outcome direct;
  if (solve_from_cold(problem, *iterate, first_ceres_steps).converged) {
    direct = refine_from(problem, iterate);
  } else if (!iterate->evaluate(problem, &iterate->dofs)) {
    const Finding cause = highest_derivatives_are_determined({problem, *iterate});
    direct = cause ? cause->refusal() : failed_solve_outcome(problem, *iterate);
  }
  if (is_final(problem, direct) || direct.error < located_error) {
    return direct;
  }

  Continuation continuation = solve_by_continuation(problem, start);
  if (is_final(problem, continuation.outcome) || continuation.outcome.error < located_error) {
    return std::move(continuation.outcome);
  }
  std::vector<Outcome> found;
  search_for_solutions(problem, start, found, 1);
  if (!found.empty()) {
    return std::move(found.front());
  }
  return explain_failure(problem, std::move(direct), std::move(continuation));
}

GridResult ceres_on_grid(FiniteProblem& problem, Iterate& iterate, const Profile* nearby) {
  const Start start = first_start(problem, nearby);
  iterate.dofs = to_dofs(iterate.grid(), start.profile);
  if (const Fault fault = make_defined(problem, iterate)) {
    return {.fault = fault};
  }
  if (!start.warm && iterate.system.size() <= most_ceres_unknowns) {
    minimise_residual(problem, iterate, uniform_ceres_reduction, uniform_ceres_steps);
  }
  // A step that fails in the margin is no fault of the problem's.
  return {.converged = newton(problem, iterate, uniform_newton).converged};
}

}  // namespace

const SolverPath ceres_path{ceres_on_panels, ceres_on_grid};

}  // namespace tiba::detail
