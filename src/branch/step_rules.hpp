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
};

/// `places` are those of singular_places. `flips` says whether the orientation has changed.
Passage passage_through(const std::vector<std::complex<double>>& places, bool flips);

/// The longest next step, in lengths of this one. It only just passes the nearest singular place,
/// so it cannot pass a second one of the same mode.
double clearance_of(const std::vector<std::complex<double>>& places);

}  // namespace tiba::detail
