#include "nonlinear/failure.hpp"

#include "numeric/text.hpp"
#include "system/crossings.hpp"
#include "tiba/dsl/witness.hpp"
#include "verdict/refusals.hpp"

namespace tiba::detail {
namespace {

/// Relative to the scales. Damping stops nearer than this to an edge of the problem's domain, and
/// so short a move makes nothing overflow.
constexpr double short_move = 0.05;

/// Says what is undefined a short way on from `last`, where continuation stopped at the factor
/// `reached` or, if that is infinite, Newton's method did. Empty if nothing is.
std::string obstacle_ahead(FiniteProblem& problem, const Profile& last, double reached) {
  if (last.unknowns.empty()) {
    return "";
  }
  Witness witness;  // NOLINT(misc-const-correctness): it forgets what earlier attempts read
  const IteratePointer iterate = iterate_from(problem, last, last.unknowns[0]->mesh->landmarks);
  if (std::isfinite(reached)) {
    iterate->system.continuation_factor = std::max(1.0, (1 - short_move) * reached);
  }
  Fault fault = iterate->evaluate(problem, &iterate->dofs);
  if (!fault) {
    iterate->measure();
    iterate->factor();
    const Vector step = iterate->solve(iterate->system.residual);
    const double size = iterate->norm(step);
    if (!std::isfinite(size)) {
      return "";
    }
    add_scaled(iterate->dofs, -short_move / std::max(size, short_move), step);
    fault = iterate->evaluate(problem, &iterate->dofs);
  }
  if (fault.kind != Fault::Kind::not_finite) {
    return "";
  }
  return not_finite_text(fault) + "; " +
         out_of_range_text().value_or(
             "check that the conditions and the solution stay inside the domains of sqrt, log, pow "
             "and the like");
}

/// Says where the leading coefficient of `last` crosses zero at a singularity. Empty if nowhere.
std::string crossing_note(FiniteProblem& problem, const Profile& last) {
  if (last.unknowns.empty()) {
    return "";
  }
  const IteratePointer iterate = iterate_from(problem, last, last.unknowns[0]->mesh->landmarks);
  const Vector crossings =
      iterate->evaluate(problem, &iterate->dofs) ? Vector{} : singular_crossings(iterate->system);
  return crossings.empty()
             ? ""
             : ". A leading coefficient crosses zero near x = " + place(crossings.front()) +
                   ", where a solution is smooth only if the other terms vanish too, which takes "
                   "the place of one condition";
}

std::string stalled_message(const FiniteProblem& problem, const Continuation& continuation) {
  const double reached = continuation.reached;
  const std::string progress =
      std::isfinite(reached)
          ? "continuation solved the problem with its highest derivatives multiplied by " +
                place(reached) + " but could not bring that factor down to 1"
          : "continuation found no easier problem to start from";
  return "no solution was found: " + progress +
         (continuation.exhausted ? " within its budget of work. There may be none, or it may need "
                                   "very many panels, as short waves do"
                                 : ". There may be none, as past a fold") +
         "; check the parameters and the conditions, " +
         (problem.model.max_unknowns ? "raise max_unknowns, " : "") +
         (problem.model.guesses.empty() ? "give a guess" : "try another guess") +
         ", or step towards this problem with guess(earlier_solution)";
}

}  // namespace

Outcome explain_failure(FiniteProblem& problem, Outcome direct, Continuation continuation) {
  for (Outcome* const outcome : {&continuation.outcome, &direct}) {
    if (outcome->status == Status::inaccurate ||
        (outcome->status == Status::not_converged && !outcome->message.empty())) {
      return std::move(*outcome);
    }
  }
  Outcome& best = std::isfinite(continuation.reached) ? continuation.outcome : direct;
  if (problem.effort.stopped) {
    mark_stopped(best);
  } else if (const std::string obstacle =
                 obstacle_ahead(problem, best.profile, continuation.reached);
             !obstacle.empty()) {
    best.status = Status::not_converged;
    best.message =
        "no solution was found, since the iteration keeps leaving the region where the problem is "
        "defined: " +
        obstacle + ", or give a guess nearer the solution";
  } else if (best.status != Status::not_finite) {
    if (direct.status == Status::not_finite) {
      return direct;
    }
    best.status = Status::not_converged;
    best.message = stalled_message(problem, continuation) + crossing_note(problem, best.profile);
  }
  return std::move(best);
}

}  // namespace tiba::detail
