// The ways to carry a solver on finite panels to other grids and intervals.
#pragma once

#include "solve/refine.hpp"

namespace tiba::detail {

/// What differs between the direct path and the Ceres path.
struct Method {
  /// Solves on panels. `start`, if not null, is close to a solution.
  Outcome (*on_panels)(Job& job, const Profile* start);
  /// Solves on the iterate's own grid. `start` is as above.
  Correction (*on_grid)(Job& job, Iterate& iterate, const Profile* start);
};

/// Validates the model, and solves it on the grid and the interval that it asks for.
Solution solve_model(Model& model, const Method& method);

Outcome solve_on_uniform_grid(Job& job, const Method& method);

/// `start`, if not null, is a solution on a truncation of the interval.
Outcome solve_to_infinity(const Model& model, Tally& tally, const Method& method,
                          const Profile* start = nullptr);

/// Ever longer finite parts of an infinite interval, cut into stages of doubling width.
class Truncation {
 public:
  explicit Truncation(const Model& model);

  [[nodiscard]] Interval interval() const { return {stages.front(), stages.back()}; }
  /// Returns false once the interval is too long to be worth trying.
  bool lengthen();

  Vector stages;

 private:
  void double_reach();

  Interval whole_;
  double centre_ = 0;
  double reach_ = 1;
  int steps_ = 0;
};

inline bool is_finite(Interval interval) { return std::isfinite(interval.to - interval.from); }

}  // namespace tiba::detail
