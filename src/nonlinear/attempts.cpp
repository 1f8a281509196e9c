#include "nonlinear/attempts.hpp"

#include "adapt/drafts.hpp"
#include "adapt/refine.hpp"
#include "adapt/straddling.hpp"
#include "descent/cold_solve.hpp"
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
/// Of the largest term of a series. No term is more than a few times the root mean square.
constexpr double slight_change = 0.02;

/// Zero lies at 1.
constexpr double farthest_member = 0.8;

/// Continuation that got below this factor has found the shape of the solution, if there is one.
constexpr double near_factor = 4;

/// As in most steps of a sweep. It costs far less than the distance, which is then small too.
bool has_hardly_moved(const Profile& from, const Profile& to) {
  const auto is_alike = [](const CurvePointer& old, const CurvePointer& now) {
    bool alike = old->mesh->edges == now->mesh->edges;
    for (int p = 0; alike && p < old->mesh->pieces(); ++p) {
      double change = 0;
      for (int k = 0; k < series_terms; ++k) {
        change += std::abs(now->piece(p)[k] - old->piece(p)[k]);
      }
      alike = change <= slight_change * largest(old->piece(p), series_terms);
    }
    return alike;
  };
  return std::equal(from.unknowns.begin(), from.unknowns.end(), to.unknowns.begin(),
                    to.unknowns.end(), is_alike);
}

Outcome refine_from(FiniteProblem& problem, IteratePointer& iterate) {
  return refine_until_judged(problem, iterate, rescuing_solver(problem), problem.max_unknowns);
}

/// Moves an iterate that has been evaluated at its dofs onto panels that suit its crossings.
/// Returns whether it has moved.
bool straddle_crossings(const FiniteProblem& problem, IteratePointer& iterate) {
  const Vector edges = iterate->grid().edges();
  const Vector moved = straddling_edges(problem, iterate->system, edges);
  if (moved != edges) {
    iterate = iterate_from(problem, to_profile(iterate->grid(), iterate->dofs, true), moved);
  }
  return moved != edges;
}

GridResult draft_from_cold(FiniteProblem& problem, Iterate& iterate, bool is_evaluated) {
  const DraftsAllowed drafts(iterate, Targets::for_tolerance(problem.tolerance));
  return solve_from_cold(problem, iterate, is_evaluated);
}

/// From an iterate that has been evaluated without fault.
Outcome cold_attempt(FiniteProblem& problem, IteratePointer iterate) {
  const bool has_moved = straddle_crossings(problem, iterate);
  if (draft_from_cold(problem, *iterate, !has_moved).converged) {
    return refine_from(problem, iterate);
  }
  if (iterate->evaluate(problem, &iterate->dofs)) {
    return {};
  }
  const Finding cause = highest_derivatives_are_determined({problem, *iterate});
  return cause ? cause->refusal() : failed_solve_outcome(problem, *iterate);
}

}  // namespace

bool is_final(const FiniteProblem& problem, const Outcome& outcome) {
  return outcome.status == Status::solved || outcome.is_one_of_a_family || problem.effort.stopped;
}

bool has_located(const FiniteProblem& problem, const Outcome& outcome) {
  return is_final(problem, outcome) || outcome.error < located_error;
}

Outcome warm_attempt(FiniteProblem& problem, const Start& start) {
  IteratePointer iterate = iterate_from(problem, start.profile, start.edges);
  const double accuracy = solve_target(problem.tolerance);
  return newton(problem, *iterate, {accuracy, warm_limits}).converged
             ? refine_from(problem, iterate)
             : Outcome{};
}

void keep_to_start(FiniteProblem& problem, const Start& start, Outcome& outcome) {
  const bool located = has_located(problem, outcome);
  if (problem.effort.stopped || !(start.is_guess || (start.warm && !located)) ||
      (located && has_hardly_moved(start.profile, outcome.profile))) {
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
  // A family far from the guess is as a rule trivial, as the orbits of period zero are.
  if (nearest->is_one_of_a_family &&
      distance_from_guess(problem, start, nearest->profile) > farthest_member) {
    return;
  }
  if (!located || problem.effort.stopped ||
      !collapsed_unknowns(problem.model, outcome.profile).empty() ||
      distance_from_guess(problem, start, nearest->profile) < nearer_share * distance) {
    outcome = *std::move(nearest);
  }
}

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
  std::optional<Outcome> nearest;
  if (!last.unknowns.empty()) {
    nearest = solve_nearest(problem, {last, last.unknowns[0]->mesh->landmarks, true});
  }
  if (nearest && nearest->status == Status::solved) {
    return *std::move(nearest);
  }
  std::vector<Outcome> found;
  search_for_solutions(problem, start, found, 1);
  if (!found.empty()) {
    return std::move(found.front());
  }
  return nearest && nearest->is_one_of_a_family
             ? *std::move(nearest)
             : explain_failure(problem, std::move(direct), std::move(continuation));
}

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

}  // namespace tiba::detail
