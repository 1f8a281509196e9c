// The first panels for a mode of a Sturm-Liouville problem, from where it lives and how fast it
// turns there.
#pragma once

#include "sturm/slicing.hpp"

namespace tiba::detail {

// The slicing must just have been resolved for the mode's eigenvalue.

/// The interval, with each infinite end brought in to where the mode has faded. Throws CannotCount
/// if it never does.
Interval habitat(const Slicing& slicing);

struct ModePanels {
  Vector edges;  // empty if there would be more than the limit
  /// At each infinite end, the rate at which the mode decays there; otherwise infinite.
  std::array<double, 2> decay_rates{unbounded, unbounded};
};

/// The edges include the problem's first ones, and those of `learned` that lie closer together than
/// the mode's waves need.
ModePanels mode_panels(const FiniteProblem& problem, const Slicing& slicing, double lambda,
                       const Vector& learned);

}  // namespace tiba::detail
