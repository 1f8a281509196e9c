// An eigenpair that belongs to no grid.
#pragma once

#include "spectrum/arnoldi.hpp"
#include "verdict/outcome.hpp"

namespace tiba::detail {

/// The panels resolve a mode to the tolerance over this, since its tail is the only guide to it.
inline constexpr double mode_margin = 10;

struct Mode {
  std::complex<double> value;
  double size = 0;  // what the eigenvalue's error is measured against
  Outcome real;
  Profile imaginary;
};

/// Normalises a pair on the `fine` grid, which halves the `coarse` one that resolves it.
Mode make_mode(const FiniteProblem& problem, const Grid& coarse, const Iterate& fine, RitzPair pair,
               double size, double error);

}  // namespace tiba::detail
