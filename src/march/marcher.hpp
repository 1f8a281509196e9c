// Carries an initial value problem across its interval, one panel at a time.
#pragma once

#include "curve/profile.hpp"
#include "march/initial_values.hpp"
#include "march/leg.hpp"
#include "step/iterate.hpp"

namespace tiba::detail {

struct MarchOptions {
  /// A second march takes other panels and rounds its states otherwise, so that it makes other
  /// errors.
  bool is_second = false;
  /// Sees the leg after each new panel, and calls it off by returning false.
  std::function<bool(const Leg&)> watcher;
};

/// One leg, or two from an inner point, of which the first runs forwards. `start` is a guess for
/// the first panel.
std::vector<Leg> march(FiniteProblem& problem, const InitialValues& initial, const Profile& start,
                       const MarchOptions& options);

}  // namespace tiba::detail
