// Estimates of eigenvalues that are sought together, since they are too close to be told apart.
#pragma once

#include "pencil/field.hpp"

namespace tiba::detail {

struct Lane {
  Complex centre;
  int members = 1;
  double radius = 0;     // of the members' estimates
  double clearance = 0;  // from them to the next estimate, or to a continuum

  /// How far a value lies outside the members' estimates, as a share of the clearance.
  [[nodiscard]] double stray(Complex value) const {
    return std::max(0.0, std::abs(value - centre) - radius) / clearance;
  }
};

}  // namespace tiba::detail
