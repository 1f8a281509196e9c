// Infinite intervals: the far conditions are set at the end of a finite part, which grows until
// the solution stops changing.
#include "function/query.hpp"
#include "solve/drivers.hpp"

namespace tiba::detail {
namespace {

/// The largest change between two truncations, over the shorter one and on its way to infinity.
double change_between(const Profile& longer, const Profile& shorter) {
  double change = 0;
  for (int j = 0; j < count(longer.unknowns); ++j) {
    const double gap = largest_difference(*longer.unknowns[j], *shorter.unknowns[j]).size;
    change = std::max(change, gap == 0 ? 0.0 : gap / magnitude(*shorter.unknowns[j]));
  }
  for (int p = 0; p < count(longer.parameters); ++p) {
    const double gap = std::abs(longer.parameters[p] - shorter.parameters[p]);
    change = std::max(change, gap == 0 ? 0.0 : gap / std::abs(longer.parameters[p]));
  }
  return change;
}

/// Whether the equations, far beyond the truncation, hold for the polynomials that carry the
/// solution there. A slow change is invisible on a short truncation, but not in this.
bool holds_far_out(const Job& job, const Profile& profile, double tolerance) {
  const auto answer = make_answer(job.model, profile, tolerance / 20);
  Query query(*answer, job.model.program);
  const double length = job.domain.to - job.domain.from;
  for (int stage = 0; stage < 30 && !job.layout.has_integrals; ++stage) {
    const double distance = std::ldexp(length, 2 * stage);
    for (const double at : {job.domain.from - distance, job.domain.to + distance}) {
      for (int i = 0;
           i < job.layout.unknowns && at > job.model.interval.from && at < job.model.interval.to;
           ++i) {
        const int kernel = job.model.equations[i];
        const double residual = std::abs(query.at_point(kernel, at, Side::both));
        if (std::isfinite(residual) &&
            residual > 5 * tolerance * query.response(kernel, at, distance)) {
          return false;
        }
      }
    }
  }
  return true;
}

Outcome unsettled(Outcome last, const Outcome& failure, double change) {
  if (last.status != Status::solved) {
    return failure;
  }
  const Vector& edges = last.profile.unknowns[0]->mesh->edges;
  last.status = Status::inaccurate;
  last.message = "the solution does not settle towards infinity: on [" + brief(edges.front()) +
                 ", " + brief(edges.back()) + "] it still changed by " + brief(change) +
                 "; check the far conditions, loosen the tolerance, or use a finite interval" +
                 (failure.message.empty() ? "" : ". On a longer interval, " + failure.message);
  return last;
}

}  // namespace

Outcome solve_to_infinity(const Model& model, Tally& tally, const Method& method,
                          const Profile* start) {
  Truncation truncation(model);
  Outcome last;
  last.profile = start != nullptr ? *start : Profile{};
  Outcome failure;
  double change = unbounded;
  for (int step = 0, setbacks = 0; setbacks < 18; ++step) {
    Model copy = model;
    Job job(copy, truncation.interval(), tally, false, truncation.stages);
    // The way to infinity is judged by small differences, which a rough solution would not show.
    const double tolerance = std::min(job.tolerance, 1e-5);
    job.tolerance = tolerance / 4;
    job.max_unknowns = model.max_unknowns.value_or(std::min(job.max_unknowns, 2e5));
    const bool has_start = !last.profile.unknowns.empty();
    Outcome next = method.on_panels(job, has_start ? &last.profile : nullptr);
    if (tally.stopped || (next.status == Status::not_finite && last.status != Status::solved)) {
      return next;
    }
    if (next.status != Status::solved) {
      // A short truncation may happen to have no solution, but not one after another. Fluxes that
      // balance only at infinity need longest.
      const bool lost = next.status == Status::inaccurate && last.status == Status::solved;
      setbacks += next.status == Status::no_solution ? 1 : (lost ? 12 : 6);
      failure = std::move(next);
    } else {
      for (const CurvePointer& curve : next.profile.unknowns) {
        finish(*curve, tolerance / 20);
      }
      change =
          last.status == Status::solved ? change_between(next.profile, last.profile) : unbounded;
      next.error += change;
      // Where another solution decays too, each longer truncation is nearer to singular.
      const double growth =
          model.linear ? next.amplification / std::max(1.0, last.amplification) : 1.0;
      if (next.error <= tolerance && growth > 1e3) {
        next.status = Status::inaccurate;
        next.message =
            "the conditions at infinity do not single out one solution, since others decay "
            "too; change a condition, or move one from infinity to a finite point";
        return next;
      }
      if (next.error <= tolerance && growth < 1.5 && (step >= 3 || !model.linear) &&
          holds_far_out(job, next.profile, tolerance)) {
        return next;
      }
      last = std::move(next);
    }
    if (!truncation.lengthen()) {
      break;
    }
  }
  return unsettled(std::move(last), failure, change);
}

}  // namespace tiba::detail
