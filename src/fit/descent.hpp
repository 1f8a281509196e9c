// Ceres on the parameters of a fit.
#pragma once

#include <functional>

#include "fit/uncertainty.hpp"

namespace tiba::detail {

struct Landscape {
  /// A trial at these values, from the solution of a trial nearby.
  std::function<Trial(Vector values, const Trial& nearby)> try_at;
  Vector lows;
  Vector highs;

  /// Those at a bound that the misfit would push them past.
  [[nodiscard]] std::vector<bool> held_at(const Trial& trial) const;
  /// The Jacobian by the others.
  [[nodiscard]] Determination freedom_at(const Trial& trial) const {
    return {trial, held_at(trial)};
  }
  /// The trial a step away from another, or as far as the bounds allow.
  [[nodiscard]] Trial stepped(const Trial& from, const Vector& step) const;
  /// Each value moved within its bounds, by its own small multiple of a share of its size.
  [[nodiscard]] Vector beside(Vector values, double share) const;
  /// The same, for only those at a bound.
  [[nodiscard]] Vector off_bounds(const Vector& values, double share) const;
};

struct Descent {
  Trial best;
  std::size_t steps = 0;
  std::optional<Trial> last_failure{};  // since the last step but one that succeeded
};

/// Whether a descent may end at a trial.
using Goal = std::function<bool(const Trial&)>;

/// A swift descent damps each parameter by its effect on the misfit. A wary one damps all alike,
/// relative to their starts, and changes none by more than half in a step.
enum class Gait { swift, wary };

/// From a trial that has not failed. One that does only shortens the step.
Descent descend(const Landscape& landscape, const Goal& is_done, Trial start, int most_steps,
                Gait gait);

}  // namespace tiba::detail
