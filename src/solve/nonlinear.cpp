#include "solve/nonlinear.hpp"

#include "solve/least_squares.hpp"

namespace tiba::detail {
namespace {

constexpr double first_grid_accuracy = 1e-7;

bool is_final(const Job& job, const Outcome& outcome) {
  return outcome.status == Status::solved || job.tally.stopped;
}

/// Refinement from a solution on the first grid. Ceres steps in where Newton's method fails on a
/// grid that is still small.
Outcome refine_from(Job& job, IteratePointer& iterate) {
  const Corrector by_newton = newton_corrector(job);
  Refiner refiner(job, iterate, [&](Iterate& on, double accuracy) {
    const Correction correction = by_newton(on, accuracy);
    return correction.converged || on.system.size() > 40 ? correction : correct_cold(job, on, 6);
  });
  return refiner.run();
}

std::string failure_message(const Job& job, double reached) {
  const std::string progress =
      std::isfinite(reached)
          ? "continuation solved the problem with its highest derivatives multiplied by " +
                place(reached) + " but could not bring that factor down to 1"
          : "continuation found no easier problem to start from";
  return "no solution was found: " + progress +
         ". There may be none, as past a fold; check the parameters and the conditions, " +
         (job.model.guesses.empty() ? "give a guess" : "try another guess") +
         ", or step towards this problem with guess(earlier_solution)";
}

Outcome ceres_on_panels(Job& job, const Profile* nearby) {
  job.pole_sides.clear();
  Start start = first_start(job, nearby);
  IteratePointer iterate = iterate_from(job, start.profile, start.edges);
  if (start.warm &&
      newton(job, *iterate, {0.01 * std::min(job.tolerance, 1e-5), 12, 0.1}).converged) {
    if (Outcome outcome = refine_from(job, iterate); outcome.status != Status::not_converged) {
      return outcome;
    }
  }
  if (start.warm) {
    iterate = iterate_from(job, start.profile, start.edges);
  }
  const Vector asked = iterate->dofs;
  if (const Fault fault = make_defined(job, *iterate)) {
    return fault_outcome(job, fault);
  }
  if (iterate->dofs != asked) {
    start.profile = to_profile(iterate->grid(), iterate->dofs, true);
  }
  keep_to_its_side(job, *iterate);
  Outcome direct;
  if (correct_cold(job, *iterate, 3).converged) {
    direct = refine_from(job, iterate);
  } else if (!iterate->evaluate(job, &iterate->dofs)) {
    direct = degenerate_outcome(job, *iterate)
                 .value_or(outcome_of(job, *iterate, Status::not_converged, ""));
  }
  if (is_final(job, direct) || direct.error < 1e-3) {
    return direct;
  }

  Continuation continuation = solve_by_continuation(job, start);
  if (is_final(job, continuation.outcome) || continuation.outcome.error < 1e-3) {
    return std::move(continuation.outcome);
  }
  std::vector<Outcome> found;
  search_for_solutions(job, start, found, 1);
  if (!found.empty()) {
    return std::move(found.front());
  }
  for (Outcome* const outcome : {&continuation.outcome, &direct}) {
    if (outcome->status == Status::inaccurate ||
        (outcome->status == Status::not_converged && !outcome->message.empty())) {
      return std::move(*outcome);
    }
  }
  Outcome best = std::move(std::isfinite(continuation.reached) ? continuation.outcome : direct);
  best.status = job.tally.stopped ? Status::inaccurate : Status::not_converged;
  best.message = job.tally.stopped ? "stopped by the on_progress callback"
                                   : failure_message(job, continuation.reached);
  return best;
}

Correction ceres_on_grid(Job& job, Iterate& iterate, const Profile* nearby) {
  const Start start = first_start(job, nearby);
  iterate.dofs = to_dofs(iterate.grid(), start.profile);
  if (const Fault fault = make_defined(job, iterate)) {
    return {.fault = fault};
  }
  if (!start.warm && iterate.system.size() <= most_ceres_unknowns) {
    minimise_residual(job, iterate, 1e-8, 20);
  }
  // A step that fails in the margin is no fault of the problem's.
  return {.converged = newton(job, iterate, {1e-13}).converged};
}

}  // namespace

const Method ceres_method{ceres_on_panels, ceres_on_grid};

IteratePointer iterate_from(const Job& job, const Profile& profile, const Vector& edges) {
  auto iterate = std::make_unique<Iterate>(Grid(job.layout, edges));
  iterate->dofs = to_dofs(iterate->grid(), profile);
  return iterate;
}

Corrector newton_corrector(Job& job) {
  return [&job](Iterate& iterate, double accuracy) {
    return newton(job, iterate, {std::max(accuracy, 1e-14), 15, 0.01});
  };
}

Correction correct_cold(Job& job, Iterate& iterate, int ceres_steps) {
  if (const Fault fault = iterate.evaluate(job, &iterate.dofs)) {
    return {.fault = fault};
  }
  if (iterate.system.size() <= most_ceres_unknowns) {
    minimise_residual(job, iterate, 0.25, ceres_steps);
  }
  return newton(job, iterate, {0.01 * std::min(job.tolerance, first_grid_accuracy), 40, 1e-3});
}

Solution solve_with_ceres(Model& model) { return solve_model(model, ceres_method); }

}  // namespace tiba::detail
