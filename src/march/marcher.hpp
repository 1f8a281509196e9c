// Carries an initial value problem across its interval, one panel at a time.
#pragma once

#include "curve/profile.hpp"
#include "march/initial_values.hpp"
#include "step/iterate.hpp"

namespace tiba::detail {

/// The panels of a march in one direction, in the order taken.
struct Leg {
  enum class End {
    arrived,
    stuck,     // no panel is narrow enough
    too_slow,  // the rest would take too many
    called_off,
  };

  int direction = 1;
  std::vector<Cell> cells;
  Vector dofs;  // of each cell
  Small<double, 4> parameters;
  double at = 0;  // how far it got
  End end = End::arrived;
  Fault fault;  // of the last panel that failed
};

struct MarchOptions {
  /// A second march takes other panels, so that it makes other errors.
  bool is_second = false;
  /// Sees the leg after each new panel, and calls it off by returning false.
  std::function<bool(const Leg&)> watcher;
};

/// One leg, or two from an inner point, of which the first runs forwards. `start` is a guess for
/// the first panel.
std::vector<Leg> march(FiniteProblem& problem, const InitialValues& initial, const Profile& start,
                       const MarchOptions& options);

}  // namespace tiba::detail
