// Lengths and right angles on a branch. Each unknown and parameter counts relative to a size of its
// own, so their units do not matter. One whose size is zero does not count.
#pragma once

#include "branch/steered_problem.hpp"

namespace tiba::detail {

/// The largest change of any of them.
double length_of(const Grid& grid, const Vector& change, const Scales& sizes);

/// The normal of the planes across a direction, which gains height at about its own speed. Every
/// panel weighs alike, so a thin layer counts as much as it matters to the solution.
Normal normal_along(const Iterate& iterate, const Vector& direction, const Scales& sizes);

/// The height of a state, or the rate at which a direction gains it.
double height_along(const Grid& grid, const Normal& normal, const Vector& dofs);

/// Those of an iterate that has been evaluated and measured at its dofs. What is all but zero gets
/// a size from the equations.
Scales sizes_of(const Iterate& iterate);

/// The sizes that the latest points of a branch have had. With a short memory, they neither hold up
/// a passage through zero nor hide what goes on after a long decline.
class RecentSizes {
 public:
  /// `inherited` stands for the points before the first.
  explicit RecentSizes(Scales inherited) : latest_{std::move(inherited)} {}

  /// The iterate must be as sizes_of needs it.
  void add(const SteeredProblem& steered, const Iterate& iterate);
  /// For a step that is expected to bring this change.
  [[nodiscard]] Scales for_step(const SteeredProblem& steered, const Scales& change) const;
  /// As SteeredProblem::least_scales, for an ordinary point.
  [[nodiscard]] Scales least_scales(const SteeredProblem& steered, const Scales& sizes) const;

 private:
  Small<Scales, 4> latest_;
  double natural_size_ = unbounded;  // of the varied parameter
};

}  // namespace tiba::detail
