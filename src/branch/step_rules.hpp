// What the shape of a step, and the singular places near it, say about its length.
#pragma once

#include <complex>
#include <optional>

#include "branch/arc.hpp"

namespace tiba::detail {

/// How far the arc is from straight, where 1 is the most that is trusted. It grows about in
/// proportion to the step.
double roughness_of(const Grid& grid, const Arc& arc, const Scales& sizes);

/// The factor on a step of that roughness for the next attempt, or for the next step.
double factor_for_roughness(double roughness);

struct Passage {
  double share = 1;                  // of the step, to try instead; 1 if it will do
  std::optional<double> crossing{};  // where it may hold a branch point
  bool only_nears = false;           // it passes no singular place, but ends close to one
};

/// `places` are those of singular_places. `flips` says whether the orientation has changed.
Passage passage_through(const std::vector<std::complex<double>>& places, bool flips);

/// The way to the nearest singular place ahead, in lengths of the step. Infinite if none is in
/// sight.
double clearance_of(const std::vector<std::complex<double>>& places);

/// The next step stays well short of that place, or only just passes it. `foreseen` is the
/// clearance that the step before would have left.
double stride_towards(double clearance, double foreseen, double wanted);

/// As Passage::share, for a step that has found no branch point. If it should have, it has passed a
/// sharp bend or slipped on to another branch.
double share_without_crossing(double clearance, double stride);

}  // namespace tiba::detail
