// Infinite intervals: the far conditions are set at the end of a finite part, which grows until
// the solution stops changing.
#include "function/query.hpp"
#include "solve/drivers.hpp"

namespace tiba::detail {
namespace {

constexpr int octaves = 40;
constexpr int samples_per_octave = 256;

/// For each known of a kernel and each doubling of the distance from `centre`, how much it varies.
std::vector<Vector> variations(const Kernel& kernel, double centre, double first_step) {
  std::vector<Vector> all(kernel.knowns);
  Vector points(samples_per_octave);
  const Vector offsets(samples_per_octave, std::abs(first_step));
  Vector knowns(static_cast<std::size_t>(kernel.knowns) * samples_per_octave);
  for (int octave = 0; octave < octaves; ++octave) {
    for (int i = 0; i < samples_per_octave; ++i) {
      points[i] = centre + std::ldexp(first_step, octave) * (1 + i / (samples_per_octave - 1.0));
    }
    kernel.prepare(kernel.expression, {samples_per_octave, points.data(), points.data(),
                                       offsets.data(), knowns.data()});
    for (int k = 0; k < kernel.knowns; ++k) {
      const double* const values = &knowns[static_cast<std::size_t>(k) * samples_per_octave];
      const auto [low, high] = std::minmax_element(values, values + samples_per_octave);
      const double variation = *high - *low;
      all[k].push_back(!all_finite(values, samples_per_octave)
                           ? unbounded
                           : (variation > 1e-13 * std::abs(*high) ? variation : 0.0));
    }
  }
  return all;
}

/// How far out the last bump or step of the data lies. A solution that has settled before it
/// would be taken for the answer.
double farthest_feature(const Model& model, double centre, double first_step) {
  double distance = 0;
  for (const int index : wild_kernels(model)) {
    for (const Vector& variation : variations(model.program.kernels[index], centre, first_step)) {
      for (int k = 2; k + 2 < octaves; ++k) {
        if (std::isfinite(variation[k]) && variation[k] > 2 * variation[k - 2] &&
            variation[k] > 2 * variation[k + 2] && variation[k] > 1e-100) {
          distance = std::max(distance, std::ldexp(std::abs(first_step), k + 1));
        }
      }
    }
  }
  return distance;
}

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

Truncation::Truncation(const Model& model, double scale) : whole_(model.interval) {
  Vector points = named_points(model.program);
  points.insert(points.end(), model.breakpoints.begin(), model.breakpoints.end());
  points.insert(points.end(), model.program.corners.begin(), model.program.corners.end());
  std::erase_if(points, [this](double at) { return !(at > whole_.from && at < whole_.to); });
  centre_ = std::isfinite(whole_.from) ? whole_.from : (std::isfinite(whole_.to) ? whole_.to : 0.0);
  reach_ = centre_ != 0 ? std::abs(centre_) : 1.0;
  for (const double at : points) {
    reach_ = std::min(reach_, at != centre_ ? 2 * std::abs(at - centre_) : reach_);
  }
  // No stage should end on a round number, where the data may have a corner.
  reach_ *= 1.0137 * scale;
  double needed = 0;
  for (const double at : points) {
    needed = std::max(needed, 1.5 * std::abs(at - centre_));
  }
  for (const double end : {whole_.from, whole_.to}) {
    if (std::isinf(end)) {
      needed = std::max(needed, farthest_feature(model, centre_, std::copysign(reach_ / 4, end)));
    }
  }
  stages = {std::max(whole_.from, centre_ - reach_), std::min(whole_.to, centre_ + reach_)};
  while (reach_ < needed) {
    double_reach();
  }
}

void Truncation::double_reach() {
  reach_ *= 2.0311;  // an exact doubling would repeat the modes of a box
  if (std::isinf(whole_.from)) {
    stages.insert(stages.begin(), centre_ - reach_);
  }
  if (std::isinf(whole_.to)) {
    stages.push_back(centre_ + reach_);
  }
}

bool Truncation::lengthen() {
  double_reach();
  if (++steps_ > 8) {
    double_reach();
  }
  return steps_ < 48;
}

Outcome solve_to_infinity(const Model& model, Tally& tally, const Method& method,
                          const Profile* start) {
  Truncation truncation(model);
  Outcome last;
  last.profile = start != nullptr ? *start : Profile{};
  Outcome failure;
  double change = unbounded;
  for (int failures = 0; failures < 3;) {
    Model copy = model;
    Job job(copy, truncation.interval(), tally, false, truncation.stages);
    const double tolerance = job.tolerance;
    job.tolerance = tolerance / 4;
    job.max_unknowns = model.max_unknowns.value_or(std::min(job.max_unknowns, 2e5));
    const bool has_start = !last.profile.unknowns.empty();
    Outcome next = method.on_panels(job, has_start ? &last.profile : nullptr);
    if (tally.stopped || (next.status == Status::not_finite && last.status != Status::solved)) {
      return next;
    }
    if (next.status != Status::solved) {
      // A short truncation may happen to have no solution, but not one after another.
      failures += next.status == Status::inaccurate && last.status == Status::solved ? 2 : 1;
      failure = std::move(next);
    } else {
      for (const CurvePointer& curve : next.profile.unknowns) {
        finish(*curve, tolerance / 20);
      }
      change =
          last.status == Status::solved ? change_between(next.profile, last.profile) : unbounded;
      next.error += change;
      if (next.error <= tolerance && holds_far_out(job, next.profile, tolerance)) {
        if (model.linear && next.amplification > 1e3 * std::max(1.0, last.amplification)) {
          next.status = Status::inaccurate;
          next.message =
              "the conditions at infinity do not single out one solution, since others decay "
              "too; move one of them to a finite point";
        }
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
