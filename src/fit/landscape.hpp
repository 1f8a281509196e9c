// The values that the parameters of a fit may take, and moves among them.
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

}  // namespace tiba::detail
