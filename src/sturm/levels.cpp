#include "sturm/levels.hpp"

#include "sturm/phase.hpp"
#include "verdict/modes.hpp"

namespace tiba::detail {
namespace {

/// Of the spacing, at the least sharpness, and the gain from each step of it.
constexpr double first_accuracy = 1e-3;
constexpr double gain_per_sharpness = 32;
/// A root is found to this share of that accuracy, or to a few roundings.
constexpr double root_share = 1e-2;
constexpr double root_rounding = 4 * epsilon;

/// A state is told from the continuum if it is bound by this share of the natural size of the
/// eigenvalues, and by a few hundred roundings of the edge.
constexpr double weakest_binding = 1e-12;
constexpr double edge_rounding = 1e-13;
/// An edge this small beside that natural size is zero, seen from a finite distance.
constexpr double negligible_edge = 1e-9;
/// So weak a state is counted only on slices this sharp.
constexpr int counting_sharpness = 3;

/// Until a root is bracketed, each step is at most this many times the one before, and covers at
/// most this share of the way to a pile.
constexpr double step_growth = 8;
constexpr double share_towards_pile = 0.75;
/// A secant over a stair is far too steep, so the phase itself must be close too: as close as on a
/// slope this many times the mean.
constexpr double steepest_slope = 4;
/// Enough to step across the range of doubles, and bisect the last step.
constexpr int most_steps = 600;

/// The eigenvalue at which a mode turns by about a radian across the truncation.
double unit_of(const FiniteProblem& problem, const Slicing& slicing) {
  double length = 0;
  for (const Slice& slice : slicing.slices) {
    if (slice.left >= problem.domain.from && slice.right <= problem.domain.to) {
      length += 2 * slice.half_width() * std::sqrt(slice.weight[1]);
    }
  }
  if (!std::isnormal(length * length)) {
    throw CannotCount{};
  }
  return 1 / (length * length);
}

double eigenvalues_below(Slicing& slicing, double lambda) {
  slicing.resolve(lambda);
  return std::max(0.0, std::floor(phase_at(slicing, lambda)) + 1);
}

}  // namespace

Levels::Levels(const FiniteProblem& problem, const SturmConditions& conditions, double centre,
               int sharpness)
    : reader_(problem),
      slicing_(problem, conditions, reader_, centre, sharpness),
      unit_(unit_of(problem, slicing_)),
      edge_(spectral_edge(problem, reader_, centre, unit_)),
      top_(std::isinf(edge_.at)
               ? edge_.at
               : edge_.at - weakest_binding * unit_ - edge_rounding * std::abs(edge_.at)),
      accuracy_(first_accuracy / integer_power(gain_per_sharpness, sharpness)),
      start_{std::min(0.0, top_ - unit_), unit_} {
  if (edge_.kind == SpectralEdge::Kind::continuum) {
    Slicing sharp(problem, conditions, reader_, centre, counting_sharpness);
    total_ = eigenvalues_below(sharp, top_);
  }
}

double Levels::limit() const {
  return std::abs(edge_.at) < negligible_edge * unit_ ? 0.0 : edge_.at;
}

double Levels::count_below(double lambda) {
  if (lambda >= top_) {
    return total_;
  }
  resolved_ = lambda;
  const double below = eigenvalues_below(slicing_, lambda);
  start_.value = below > 0 ? lambda : start_.value;
  return std::min(below, total_);
}

const Slicing& Levels::slicing_for(double lambda) {
  if (std::exchange(resolved_, lambda) != lambda) {
    slicing_.resolve(lambda);
  }
  return slicing_;
}

bool Levels::are_consistent() const {
  return std::all_of(known_.begin(), known_.end(), [this](const auto& entry) {
    const auto& [index, level] = entry;
    const double margin =
        std::max(lane_share * level.spacing, root_rounding * std::abs(level.value));
    return level.revision == slicing_.revision ||
           (phase_at(slicing_, level.value - margin) <= static_cast<double>(index) &&
            phase_at(slicing_, level.value + margin) >= static_cast<double>(index));
  });
}

Level Levels::predict(long long index) const {
  for (const long long step : {1, -1}) {
    const auto last = known_.find(index - step);
    if (last == known_.end()) {
      continue;
    }
    const Level& near = last->second;
    const auto second = known_.find(index - 2 * step);
    const auto third = known_.find(index - 3 * step);
    double gap = static_cast<double>(step) * near.spacing;
    if (second != known_.end() && third != known_.end()) {
      const double before = near.value - second->second.value;
      const double trend = 2 * before - (second->second.value - third->second.value);
      gap = trend / gap > 0.5 && trend / gap < 2 ? trend : gap;
    }
    const double value = near.value + gap;
    return {value < top_ ? value : midway(near.value, top_), std::abs(gap)};
  }
  return start_;
}

/// Towards the top, distances from it are bisected on a logarithmic scale.
double Levels::midway(double low, double high) const {
  return std::isfinite(edge_.at) && edge_.at - low > step_growth * (edge_.at - high)
             ? edge_.at - std::sqrt(edge_.at - low) *
                              std::sqrt(std::max(edge_.at - high,
                                                 (edge_.at - low) / (step_growth * step_growth)))
             : low + (high - low) / 2;
}

/// Secant steps, kept inside the bracket. Between wells the phase rises by stairs, which only
/// bisection climbs.
std::optional<double> Levels::root(long long index, Level guess) const {
  const auto sample = [&](double at) {
    return Sample{at, phase_at(slicing_, at) - static_cast<double>(index)};
  };
  double low = -unbounded;
  double high = unbounded;
  Sample now = sample(guess.value);
  double step = -now.miss * guess.spacing;
  double stride = guess.spacing;
  for (int steps = 0; steps < most_steps && std::isfinite(now.miss); ++steps) {
    (now.miss < 0 ? low : high) = now.at;
    const double enough =
        std::max(root_share * accuracy_ * std::min(guess.spacing, edge_.at - now.at),
                 root_rounding * std::abs(now.at));
    const double left_over =
        std::max(std::abs(step), std::abs(now.miss) * guess.spacing / steepest_slope);
    if (high - low <= enough || (left_over <= enough && (steps > 0 || now.miss == 0))) {
      return std::clamp(now.at + (std::isfinite(step) ? step : 0.0), low, high);
    }
    if (low >= top_) {
      return std::nullopt;
    }
    double next = now.at + step;
    if (std::isfinite(high - low)) {
      const bool shrinks = std::abs(step) < stride / 2;
      next = next > low && next < high && shrinks ? next : midway(low, high);
    } else {
      const bool is_forward = step * now.miss < 0;
      const double length = std::min(is_forward ? std::abs(step) : unbounded, step_growth * stride);
      next = now.at - std::copysign(std::max(length, enough), now.miss);
      next = std::min({next, top_, now.at + share_towards_pile * (edge_.at - now.at)});
    }
    const Sample before = std::exchange(now, sample(next));
    stride = std::abs(now.at - before.at);
    step = -now.miss * (now.at - before.at) / (now.miss - before.miss);
  }
  throw CannotCount{};
}

std::optional<Level> Levels::at(long long index) {
  if (index < 0 || static_cast<double>(index) >= total_) {
    return std::nullopt;
  }
  if (const auto found = known_.find(index); found != known_.end()) {
    return found->second;
  }
  if (known_.empty()) {
    slicing_for(start_.value);
  }
  // A root on slices that were not resolved for it is a guess for the next search.
  for (Level level = predict(index); true;) {
    const std::optional<double> value = root(index, level);
    resolved_ = value.value_or(top_);
    const bool changed = slicing_.resolve(resolved_);
    if (!value && !changed) {
      return std::nullopt;
    }
    const double spacing = std::min(slicing_.spacing(resolved_), edge_.at - resolved_);
    const bool was_exact = level.spacing < step_growth * spacing;
    level = {resolved_, std::isnormal(spacing) ? spacing : level.spacing, slicing_.revision};
    if (!changed && (was_exact || !std::isnormal(spacing))) {
      return known_[index] = level;
    }
  }
}

}  // namespace tiba::detail
