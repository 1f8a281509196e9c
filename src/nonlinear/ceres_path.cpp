#include "nonlinear/ceres_path.hpp"

#include "adapt/refine.hpp"
#include "adapt/straddling.hpp"
#include "descent/cold_solve.hpp"
#include "march/marched_solve.hpp"
#include "nonlinear/continuation.hpp"
#include "nonlinear/deflation.hpp"
#include "nonlinear/failure.hpp"
#include "nonlinear/guesses.hpp"
#include "nonlinear/nearest.hpp"
#include "nonlinear/varied_starts.hpp"
#include "step/newton.hpp"
#include "system/conversion.hpp"
#include "verdict/refusals.hpp"
#include "verdict/solvability.hpp"

namespace tiba::detail {
namespace {

/// A warm start that needs more steps or real damping is not near, and might change branch.
constexpr NewtonLimits warm_limits{.max_steps = 12, .least_damping = 0.1};

/// A refused answer with three digits has found the solution, and another start would not better
/// it.
constexpr double located_error = 1e-3;

/// A solution further from a guess than this share of its size may not be the one meant. Another
/// takes its place if that is nearer by more than their errors.
constexpr double farthest_near = 0.5;
constexpr double nearer_share = 0.99;

/// Continuation that got below this factor has found the shape of the solution, if there is one.
constexpr double near_factor = 4;

/// The paper's grid is solved to rounding, so that only its own error is left.
constexpr double uniform_accuracy = 1e-13;
/// Ceres aims lower, and the correction that confirms its answer may be this large.
constexpr double uniform_correction = 1e-12;
constexpr int uniform_ceres_steps = 40;
constexpr NewtonLimits uniform_limits{.max_steps = 30, .least_damping = 1e-4};

bool is_final(const FiniteProblem& problem, const Outcome& outcome) {
  return outcome.status == Status::solved || outcome.is_one_of_a_family || problem.effort.stopped;
}

bool has_located(const FiniteProblem& problem, const Outcome& outcome) {
  return is_final(problem, outcome) || outcome.error < located_error;
}

Outcome refine_from(FiniteProblem& problem, IteratePointer& iterate) {
  return refine_until_judged(problem, iterate, rescuing_solver(problem), problem.max_unknowns);
}

/// Moves an iterate that has been evaluated at its dofs onto panels that suit its crossings.
void straddle_crossings(const FiniteProblem& problem, IteratePointer& iterate) {
  const Vector edges = iterate->grid().edges();
  if (const Vector moved = straddling_edges(problem, iterate->system, edges); moved != edges) {
    iterate = iterate_from(problem, to_profile(iterate->grid(), iterate->dofs, true), moved);
  }
}

/// Newton's method from a solution of a nearby problem.
Outcome warm_attempt(FiniteProblem& problem, const Start& start) {
  IteratePointer iterate = iterate_from(problem, start.profile, start.edges);
  const double accuracy = solve_margin * std::min(problem.tolerance, loosest_solve);
  return newton(problem, *iterate, {accuracy, warm_limits}).converged
             ? refine_from(problem, iterate)
             : Outcome{};
}

/// From an iterate that has been evaluated without fault.
Outcome cold_attempt(FiniteProblem& problem, IteratePointer iterate) {
  straddle_crossings(problem, iterate);
  if (solve_from_cold(problem, *iterate).converged) {
    return refine_from(problem, iterate);
  }
  if (iterate->evaluate(problem, &iterate->dofs)) {
    return {};
  }
  const Finding cause = highest_derivatives_are_determined({problem, *iterate});
  return cause ? cause->refusal() : failed_solve_outcome(problem, *iterate);
}

/// Replaces an outcome that failed, or that is far from the user's guess, by a nearer solution.
void keep_to_start(FiniteProblem& problem, const Start& start, Outcome& outcome) {
  const bool located = has_located(problem, outcome);
  if (problem.effort.stopped || !(start.is_guess || (start.warm && !located))) {
    return;
  }
  const double distance =
      located ? distance_from_guess(problem, start, outcome.profile) : unbounded;
  if (distance < farthest_near) {
    return;
  }
  std::optional<Outcome> nearest = solve_nearest(problem, start);
  if (!nearest || !(located ? is_final(problem, *nearest) : has_located(problem, *nearest))) {
    return;
  }
  if (!located || problem.effort.stopped ||
      !collapsed_unknowns(problem.model, outcome.profile).empty() ||
      distance_from_guess(problem, start, nearest->profile) < nearer_share * distance) {
    outcome = *std::move(nearest);
  }
}

/// Continuation, and what is left to try after it.
Outcome last_resorts(FiniteProblem& problem, const Start& start, Outcome direct) {
  if (start.is_undefined) {
    return direct;
  }
  Continuation continuation = solve_by_continuation(problem, start);
  if (has_located(problem, continuation.outcome)) {
    return std::move(continuation.outcome);
  }
  // Newton's method fails beside a solution whose Jacobian is singular.
  const Profile& last =
      continuation.reached < near_factor ? continuation.outcome.profile : direct.profile;
  if (!last.unknowns.empty()) {
    std::optional<Outcome> nearest =
        solve_nearest(problem, {last, last.unknowns[0]->mesh->landmarks, true});
    if (nearest && is_final(problem, *nearest)) {
      return *std::move(nearest);
    }
  }
  std::vector<Outcome> found;
  search_for_solutions(problem, start, found, 1);
  return found.empty() ? explain_failure(problem, std::move(direct), std::move(continuation))
                       : std::move(found.front());
}

/// One solve from the start, which is first moved to where the problem is defined.
Outcome direct_attempt(FiniteProblem& problem, Start& start) {
  IteratePointer iterate = iterate_from(problem, start.profile, start.edges);
  const Vector asked = iterate->dofs;
  if (const Fault fault = make_defined(problem, *iterate)) {
    start.is_undefined = true;
    return fault_outcome(problem, fault);
  }
  if (iterate->dofs != asked) {
    start.profile = to_profile(iterate->grid(), iterate->dofs, true);
  }
  keep_to_its_side(problem, *iterate);
  return cold_attempt(problem, std::move(iterate));
}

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
  const bool march_knows_best =
      marched.next != Marched::Next::everything ||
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
  return initial ? solve_initial_values(problem, *initial, std::move(start))
                 : solve_boundary_values(problem, std::move(start));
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
