#include "sturm/spectral_edge.hpp"

namespace tiba::detail {
namespace {

using Kind = SpectralEdge::Kind;

/// A finite end is first looked at from these two shares of the interval.
constexpr std::array near_shares{1e-6, 1e-9};
/// Between them, the eigenvalue's term has lost its hold if it falls to this share.
constexpr double fading_weight = 0.7;
/// Otherwise it is approached to 1e-100, or until doubles run short. Remote wells are sought as far
/// the other way.
constexpr int remote_steps = 330;
constexpr double nearest_beside_end = 1e-9;
/// Of its distance: narrow enough for five digits of the drift's slope.
constexpr double probe_half_width = 1.0 / 128;
/// At distance d, solutions oscillate without end if q stays below -1 / (4 d^2). The borderline
/// itself does not oscillate, and those digits must not make it seem to.
constexpr double borderline = 0.25 + 1e-4;

/// Changes below these shares of the level, and of the natural size, are no news.
constexpr double level_noise = 1e-13;
constexpr double unit_noise = 1e-11;
/// A trend is so many changes of one sign. Unless they run on to the last probe, they must fade to
/// within this factor of the noise.
constexpr int trend_length = 3;
constexpr double faded_change = 1e3;
/// Changes that shrink by less than this for each doubling add up to no limit.
constexpr double slowest_shrinking = 0.98;

bool is_infinite(const FiniteProblem& problem, int end) {
  return std::isinf(end == 0 ? problem.model.interval.from : problem.model.interval.to);
}

/// The eigenvalue above which solutions oscillate, at each probe as far as the equation is finite.
Vector levels_towards(const FiniteProblem& problem, CoefficientReader& reader, double centre,
                      int end, int steps) {
  const double last = end == 0 ? problem.domain.from : problem.domain.to;
  const bool infinite = is_infinite(problem, end);
  const double origin = infinite ? centre : last;
  const double first =
      infinite ? last - centre
               : (1 - 2 * end) * generic_fraction * (problem.domain.to - problem.domain.from);
  std::vector<Extent> probes;
  for (int k = 0; k < steps; ++k) {
    const double step = std::ldexp(first, infinite ? k : -k);
    if (std::abs(step) > nearest_beside_end * std::abs(origin)) {
      const double half = probe_half_width * std::abs(step);
      probes.push_back({origin + step - half, origin + step + half});
    }
  }
  Vector levels;
  for (const Slice& probe : reader(probes)) {
    if (!probe.is_finite()) {
      break;
    }
    const double distance = probe.point(0) - origin;
    levels.push_back((probe.potential[1] + borderline / (distance * distance)) / probe.weight[1]);
  }
  return levels;
}

/// Whether no eigenvalue, however high, makes solutions oscillate without end towards a finite end.
bool is_tame(const FiniteProblem& problem, CoefficientReader& reader, int end) {
  const double origin = end == 0 ? problem.domain.from : problem.domain.to;
  const double length = std::max(problem.domain.to - problem.domain.from,
                                 nearest_beside_end / near_shares.back() * std::abs(origin));
  std::array<double, 2> distances{};
  std::array<Extent, 2> extents;
  for (const int k : {0, 1}) {
    distances[k] =
        std::min(near_shares[k] * length, (problem.domain.to - problem.domain.from) / (2 << 2 * k));
    const double at = origin + (1 - 2 * end) * distances[k];
    extents[k] = {at - probe_half_width * distances[k], at + probe_half_width * distances[k]};
  }
  const std::vector<Slice> probes = reader(extents);
  const double square = distances[1] * distances[1];
  return probes[1].potential[1] * square + borderline > 0 &&
         probes[1].weight[1] * square <=
             fading_weight * probes[0].weight[1] * distances[0] * distances[0];
}

/// Empty if there is no trend.
std::optional<SpectralEdge> edge_from(const Vector& levels, double unit, int end) {
  if (levels.empty() || std::isinf(levels.back())) {
    return levels.empty() || levels.back() > 0 ? SpectralEdge{}
                                               : SpectralEdge{Kind::bottomless, -unbounded, end};
  }
  const double noise = level_noise * std::abs(levels.back()) + unit_noise * unit;
  const auto change = [&levels](int k) { return levels[k] - levels[k - 1]; };
  int last = count(levels) - 1;
  while (last > 0 && std::abs(change(last)) <= noise) {
    --last;
  }
  const bool runs_on = last == count(levels) - 1;
  if (last < trend_length || (!runs_on && std::abs(change(last)) > faded_change * noise)) {
    return SpectralEdge{Kind::continuum, levels.back(), end};
  }
  for (int k = last - 1; k > last - trend_length; --k) {
    if (!(change(k) * change(last) > 0)) {
      return std::nullopt;
    }
  }
  const double shrinking = change(last) / change(last - 1);
  if (runs_on && shrinking > slowest_shrinking) {
    return change(last) > 0 ? SpectralEdge{Kind::receding, levels.back(), end}
                            : SpectralEdge{Kind::bottomless, -unbounded, end};
  }
  const double rest = runs_on ? change(last) * shrinking / (1 - shrinking) : 0.0;
  return change(last) > 0 ? SpectralEdge{Kind::pile, levels.back(), end}
                          : SpectralEdge{Kind::continuum, levels.back() + rest, end};
}

}  // namespace

Interval reach_of_remote_wells(const FiniteProblem& problem, double centre) {
  Interval part = problem.domain;
  CoefficientReader reader(problem);
  for (const int end : {0, 1}) {
    if (!is_infinite(problem, end)) {
      continue;
    }
    double& last = end == 0 ? part.from : part.to;
    const int steps = problem.layout.equation(0).wild
                          ? far_doublings + std::max(0, -std::ilogb(last - centre))
                          : remote_steps;
    const Vector levels = levels_towards(problem, reader, centre, end, steps);
    Small<int> bottoms;
    for (int k = 1; k + 1 < count(levels); ++k) {
      const double noise = level_noise * std::abs(levels[k]);
      if (levels[k - 1] > levels[k] + noise && levels[k + 1] > levels[k] + noise) {
        bottoms.push_back(k);
      }
    }
    last = bottoms.size() == 1 ? centre + std::ldexp(last - centre, bottoms.front() + 1) : last;
  }
  return part;
}

SpectralEdge spectral_edge(const FiniteProblem& problem, CoefficientReader& reader, double centre,
                           double unit) {
  SpectralEdge lowest;
  for (const int end : {0, 1}) {
    const bool infinite = is_infinite(problem, end);
    if (!infinite && is_tame(problem, reader, end)) {
      continue;
    }
    const auto edge = edge_from(
        levels_towards(problem, reader, centre, end, infinite ? far_doublings : remote_steps), unit,
        end);
    if (!edge) {
      throw CannotCount{};
    }
    // Of two ends with the same limit, the one that holds infinitely many decides.
    const double tie = unit_noise * unit + level_noise * std::abs(edge->at);
    const bool wins_tie = edge->kind == Kind::pile && edge->at <= lowest.at + tie;
    const bool loses_tie = lowest.kind == Kind::pile && lowest.at <= edge->at + tie;
    lowest = wins_tie || (edge->at < lowest.at && !loses_tie) ? *edge : lowest;
  }
  return lowest;
}

}  // namespace tiba::detail
