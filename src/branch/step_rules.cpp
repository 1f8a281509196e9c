#include "branch/step_rules.hpp"

#include "branch/metric.hpp"

namespace tiba::detail {
namespace {

// Relative to the chord.
/// Its difference from either tangent: about half the angle that the branch turns through.
constexpr double most_turn = 0.35;
/// Its difference from their mean, which is all that shows of an S-bend or a jump to another
/// branch.
constexpr double most_wiggle = 0.03;
/// A tangent that explains less than this of an unknown's change from zero says nothing about it.
constexpr double idle_share = 1e-9;

/// So that few steps are rejected.
constexpr double aimed_roughness = 0.75;
constexpr double least_factor = 0.1;
constexpr double most_factor = 3;

// In lengths of the step.
/// A singular place this near to the line of the step is a resonance, with folds of its own maybe.
constexpr double resonance_width = 0.3;
/// Places closer than this count as one, until a branch point is sought there.
constexpr double one_place = 2e-3;
/// A point nearer than this to a singular place is too ill-conditioned to be worth it.
constexpr double end_clearance = 0.04;
/// One that ends nearer than this before it has come on too fast, and may have passed a sharp bend.
constexpr double sudden_approach = 0.45;
/// A branch point is located from the cubic, which needs it well inside the step.
constexpr double earliest_crossing = 0.12;
constexpr double stopping_short = 0.7;

// In lengths of the way to a singular place.
/// Towards a pair of close zeros, a straight line predicts less than half the way.
constexpr double overshoot = 1.5;
constexpr double least_overshoot = 1.2;
/// Towards a sharp bend, as in a narrow S or an imperfect pitchfork, it predicts up to twice the
/// way.
constexpr double cautious_share = 0.5;
/// A place that has moved by less than this since the step before is likely to be a branch point.
constexpr double steady_share = 0.35;

}  // namespace

double roughness_of(const Grid& grid, const Arc& arc, const Scales& sizes) {
  Vector chord = arc.to.dofs;
  add_scaled(chord, -1, arc.from.dofs);
  const Scales moves = magnitudes(grid, chord);
  Scales counted = sizes;
  for (int j = 0; j < count(sizes); ++j) {
    counted[j] = sizes[j] > idle_share * moves[j] ? std::max(sizes[j], moves[j]) : 0.0;
  }
  const double length = length_of(grid, chord, counted);
  const auto miss = [&](double share_of_first) {
    Vector rest = chord;
    add_scaled(rest, -arc.length() * share_of_first, arc.from.slope);
    add_scaled(rest, -arc.length() * (1 - share_of_first), arc.to.slope);
    return length_of(grid, rest, counted) / length;
  };
  return arc.length() > 0 && length > 0 ? std::max({miss(0) / most_turn, miss(1) / most_turn,
                                                    std::sqrt(miss(0.5) / most_wiggle)})
                                        : unbounded;
}

double factor_for_roughness(double roughness) {
  return std::isnan(roughness) ? least_factor
                               : std::clamp(aimed_roughness / roughness, least_factor, most_factor);
}

Passage passage_through(const std::vector<std::complex<double>>& places, bool flips) {
  std::optional<double> first;
  for (const std::complex<double> place : places) {
    const double along = place.real();
    if (along <= 0 || along > 1 + sudden_approach || std::abs(place.imag()) > resonance_width) {
      continue;
    }
    if (first && along > *first + one_place) {
      return {std::max(least_factor, (*first + std::min(along, 1.0)) / 2)};
    }
    if (std::abs(place.imag()) > one_place || along > 1 - end_clearance) {
      return {.share = stopping_short * std::clamp(along, 0.5, 1.0), .only_nears = along > 1};
    }
    first = first.value_or(along);
  }
  if (!first) {
    return {flips ? 0.5 : 1.0};
  }
  return *first < earliest_crossing ? Passage{2 * std::max(*first, least_factor / 2)}
                                    : Passage{1, first};
}

double clearance_of(const std::vector<std::complex<double>>& places) {
  double clearance = unbounded;
  for (const std::complex<double> place : places) {
    clearance = place.real() > 1 ? std::min(clearance, std::abs(place - 1.0)) : clearance;
  }
  return clearance;
}

double stride_towards(double clearance, double foreseen, double wanted) {
  const bool is_steady =
      std::isinf(foreseen) || std::abs(clearance - foreseen) < steady_share * clearance;
  return is_steady && wanted > least_overshoot * clearance
             ? std::min(wanted, overshoot * clearance)
             : std::min(wanted, cautious_share * clearance);
}

double share_without_crossing(double clearance, double stride) {
  return stride > least_overshoot * cautious_share * clearance ? cautious_share * clearance / stride
                                                               : 1.0;
}

}  // namespace tiba::detail
