#include "infinite/solve_to_infinity.hpp"

#include "curve/far_field.hpp"
#include "infinite/truncation.hpp"
#include "numeric/text.hpp"
#include "verdict/checklist.hpp"

namespace tiba::detail {
namespace {

/// The way to infinity is judged by small differences, which a rougher solution would not show.
constexpr double loosest_tolerance = 1e-5;
/// Two truncations are compared, so each takes a quarter and leaves half for the real change.
constexpr double truncation_margin = 4;
/// A change is the shorter truncation's error. The longer one's is taken to be smaller as this
/// change is than the last, to within this factor.
constexpr double fall_margin = 10;
/// Endless waves would fill any limit, one truncation after another.
constexpr double default_max_unknowns = 2e5;

/// A short truncation may happen to have no solution, but not one after another. So failures draw
/// on a patience: least for fluxes that may balance only at infinity, and most for an accuracy
/// that a shorter truncation had and a longer one has lost.
constexpr int patience = 18;
constexpr int unbalanced_setback = 1;
constexpr int ordinary_setback = 6;
constexpr int lost_accuracy_setback = 12;

int setback(const Outcome& failure, const Outcome& last) {
  if (failure.status == Status::no_solution) {
    return unbalanced_setback;
  }
  const bool lost = failure.status == Status::inaccurate && last.status == Status::solved;
  return lost ? lost_accuracy_setback : ordinary_setback;
}

void add_lasting_error(const Profile& profile, double error) {
  for (const CurvePointer& curve : profile.unknowns) {
    curve->lasting_error += error;
  }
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

Outcome solve_to_infinity(const Model& model, Effort& effort, const SolverPath& path,
                          const Profile* start) {
  Truncation truncation(model);
  Outcome last;
  last.profile = start != nullptr ? *start : Profile{};
  Outcome failure;
  std::string doubt;
  double last_change = unbounded;
  for (int step = 0, setbacks = 0; setbacks < patience; ++step) {
    Model copy = model;
    FiniteProblem problem(copy, truncation.interval(), effort, false, truncation.stages());
    const double tolerance = std::min(problem.tolerance, loosest_tolerance);
    problem.tolerance = tolerance / truncation_margin;
    problem.max_unknowns =
        model.max_unknowns.value_or(std::min(problem.max_unknowns, default_max_unknowns));
    const bool has_start = !last.profile.unknowns.empty();
    Outcome next = path.on_panels(problem, has_start ? &last.profile : nullptr);
    if (effort.stopped || (next.status == Status::not_finite && last.status != Status::solved)) {
      return next;
    }
    if (next.status != Status::solved) {
      setbacks += setback(next, last);
      failure = std::move(next);
    } else {
      for (const CurvePointer& curve : next.profile.unknowns) {
        set_accuracy_and_far_field(*curve, tolerance / far_field_margin);
      }
      const double change =
          last.status == Status::solved ? change_between(next.profile, last.profile) : unbounded;
      next.error += change;
      if (last.status == Status::solved) {
        const double fall =
            std::isfinite(last_change) ? std::min(1.0, fall_margin * change / last_change) : 1.0;
        add_lasting_error(next.profile, fall * change_between(last.profile, next.profile));
      }
      last_change = change;
      const Lengthened lengthened{problem, next, last, step, tolerance};
      const Finding objection = first_objection(truncation_checks, lengthened);
      if (!objection) {
        return next;
      }
      const auto* const longer = std::get_if<LengthenInterval>(&objection->remedy);
      if (longer == nullptr) {
        return objection->refusal();
      }
      doubt = longer->doubt != nullptr ? longer->doubt : "it still changed by " + brief(change);
      last = std::move(next);
    }
    if (!truncation.lengthen()) {
      break;
    }
  }
  return unsettled(std::move(last), failure, doubt);
}

}  // namespace tiba::detail
