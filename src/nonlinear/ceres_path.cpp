#include "nonlinear/ceres_path.hpp"

#include "descent/cold_solve.hpp"
#include "march/marched_solve.hpp"
#include "nonlinear/attempts.hpp"
#include "nonlinear/nearest.hpp"
#include "nonlinear/varied_starts.hpp"
#include "step/newton.hpp"
#include "system/conversion.hpp"
#include "verdict/refusals.hpp"

namespace tiba::detail {
namespace {

/// The paper's grid is solved to rounding, so that only its own error is left.
constexpr double uniform_accuracy = 1e-13;
/// Ceres aims lower, and the correction that confirms its answer may be this large.
constexpr double uniform_correction = 1e-12;
constexpr int uniform_ceres_steps = 40;
constexpr NewtonLimits uniform_limits{.max_steps = 30, .least_damping = 1e-4};

Outcome solve_boundary_values(FiniteProblem& problem, Start start) {
  if (start.warm) {
    Outcome warm = warm_attempt(problem, start);
    keep_to_start(problem, start, warm);
    if (has_located(problem, warm)) {
      return warm;
    }
  }
  Outcome direct = direct_attempt(problem, start);
  if (!start.warm) {
    keep_to_start(problem, start, direct);
  }
  return has_located(problem, direct) ? std::move(direct)
                                      : last_resorts(problem, start, std::move(direct));
}

Outcome solve_initial_values(FiniteProblem& problem, const InitialValues& initial, Start start) {
  if (start.warm && !problem.layout.has_moving_corner) {
    if (Outcome warm = warm_attempt(problem, start); is_final(problem, warm)) {
      return warm;
    }
  }
  // With integrals each panel is dear, and one solve needs fewer than a march.
  Marched marched =
      problem.layout.has_integrals ? Marched{} : solve_by_marching(problem, initial, start.profile);
  if (marched.next == Marched::Next::nothing) {
    return std::move(marched.outcome);
  }
  Outcome outcome = direct_attempt(problem, start);
  if (!is_final(problem, outcome) && marched.outcome.message.empty()) {
    marched = solve_by_marching(problem, initial, start.profile);
  }
  if (marched.next == Marched::Next::everything && !has_located(problem, outcome)) {
    outcome = last_resorts(problem, start, std::move(outcome));
  }
  // Where a march gets stuck at a fold of a constraint, the checks on the whole interval know more.
  const bool march_knows_best =
      marched.outcome.status != Status::not_converged ||
      (!marched.outcome.message.empty() && outcome.status != Status::inaccurate);
  return march_knows_best && !is_final(problem, outcome) ? std::move(marched.outcome)
                                                         : std::move(outcome);
}

Outcome ceres_on_panels(FiniteProblem& problem, const Profile* nearby) {
  if (std::optional<Outcome> refused = refusal_if_too_large(problem)) {
    return *std::move(refused);
  }
  problem.pole_sides.clear();
  Start start = first_start(problem, nearby);
  if (problem.starts_in_a_family) {
    return solve_nearest(problem, start).value_or(Outcome{});
  }
  const std::optional<InitialValues> initial = initial_values(problem);
  Outcome outcome = initial ? solve_initial_values(problem, *initial, std::move(start))
                            : solve_boundary_values(problem, std::move(start));
  if (problem.effort.stopped && outcome.status != Status::solved) {
    mark_stopped(outcome);
    outcome.is_one_of_a_family = false;
  }
  return outcome;
}

GridResult ceres_on_grid(FiniteProblem& problem, Iterate& iterate, const Profile* nearby) {
  const Start start = first_start(problem, nearby);
  iterate.dofs = to_dofs(iterate.grid(), start.profile);
  if (const Fault fault = make_defined(problem, iterate)) {
    return {.fault = fault};
  }
  const bool by_ceres =
      iterate.grid().nodes < most_ceres_intervals && (nearby != nullptr || !start.warm);
  // A step that fails in the margin is no fault of the problem's.
  return {.converged =
              (by_ceres ? solve_by_ceres(problem, iterate, uniform_correction, uniform_ceres_steps)
                        : newton(problem, iterate, {uniform_accuracy, uniform_limits}))
                  .converged};
}

}  // namespace

const SolverPath ceres_path{ceres_on_panels, ceres_on_grid};

}  // namespace tiba::detail
