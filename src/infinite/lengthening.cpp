#include "infinite/lengthening.hpp"

#include "infinite/far_sensitivities.hpp"
#include "nonlinear/guesses.hpp"
#include "numeric/text.hpp"
#include "verdict/checklist.hpp"

namespace tiba::detail {
namespace {

/// A change is the shorter truncation's error. The longer one's is taken to be smaller as this
/// change is than the last, to within this factor.
constexpr double fall_margin = 10;
/// Once the work for fallbacks is used up, each change must be below this share of the last.
constexpr double least_fall = 0.8;

/// A short truncation may happen to have no solution, but not one after another. So failures draw
/// on a patience: least for fluxes that may balance only at infinity, and most for an accuracy
/// that a shorter truncation had and a longer one has lost.
constexpr int patience = 18;
constexpr int unbalanced_setback = 1;
constexpr int ordinary_setback = 6;
constexpr int lost_accuracy_setback = 12;

/// A truncation may be too short for any solution but zero, so the guesses are tried on this many
/// more.
constexpr int guess_retries = 2;

int setback(const Outcome& failure, const Outcome& last) {
  if (failure.status == Status::no_solution) {
    return unbalanced_setback;
  }
  const bool lost = failure.status == Status::inaccurate && last.status == Status::solved;
  return lost ? lost_accuracy_setback : ordinary_setback;
}

Outcome unsettled(Outcome last, const Outcome& failure, const std::string& doubt) {
  if (last.status != Status::solved) {
    return failure;
  }
  const Vector& edges = last.profile.unknowns[0]->mesh->edges;
  last.status = Status::inaccurate;
  last.message = "the solution does not settle towards infinity: on [" + brief(edges.front()) +
                 ", " + brief(edges.back()) + "] " + doubt +
                 "; check the far conditions, loosen the tolerance, or use a finite interval" +
                 (failure.message.empty() ? "" : ". On a longer interval, " + failure.message);
  return last;
}

}  // namespace

Outcome lengthen_until_judged(const Model& model, Effort& effort, const TruncationSolver& solver,
                              Truncation& truncation, const Profile* start) {
  Outcome last;
  last.profile = start != nullptr ? *start : Profile{};
  Outcome failure;
  std::string doubt;
  double last_change = unbounded;
  int retries =
      start == nullptr && !model.linear && has_guessed_function(model) ? guess_retries : 0;
  for (int step = 0, setbacks = 0; setbacks < patience; ++step) {
    Truncated part(model, truncation, effort);
    FiniteProblem& problem = part.problem;
    const double tolerance = part.tolerance;
    const bool has_start = !last.profile.unknowns.empty();
    Outcome next = solver(problem, has_start ? &last.profile : nullptr);
    if (next.is_one_of_a_family) {
      return next;
    }
    if (retries > 0 && next.status == Status::solved && !has_start &&
        !collapsed_unknowns(model, next.profile).empty()) {
      --retries;
      truncation.lengthen();
      continue;
    }
    if (effort.stopped || (next.status == Status::not_finite && last.status != Status::solved)) {
      return next;
    }
    bool is_settling = false;
    if (next.status != Status::solved) {
      setbacks += setback(next, last);
      failure = std::move(next);
    } else {
      part.fit_far_fields(next.profile);
      const double change = last.status == Status::solved ? change_between(next, last) : unbounded;
      next.error += change;
      if (last.status == Status::solved) {
        const double fall =
            std::isfinite(last_change) ? std::min(1.0, fall_margin * change / last_change) : 1.0;
        add_lasting_error(next.profile, fall * change_between(last, next));
      }
      is_settling = change <= std::max(tolerance, least_fall * last_change);
      last_change = change;
      const Lengthened lengthened{problem, next, last, step, tolerance};
      const Finding objection = first_objection(truncation_checks, lengthened);
      if (!objection) {
        settle_sensitivities(model, solver, truncation, part, next, last);
        return next;
      }
      const auto* const longer = std::get_if<LengthenInterval>(&objection->remedy);
      if (longer == nullptr) {
        return objection->refusal();
      }
      doubt = longer->doubt != nullptr ? longer->doubt : "it still changed by " + brief(change);
      last = std::move(next);
    }
    if ((!is_settling && problem.spare_work() <= 0) || !truncation.lengthen()) {
      break;
    }
  }
  return unsettled(std::move(last), failure, doubt);
}

}  // namespace tiba::detail
