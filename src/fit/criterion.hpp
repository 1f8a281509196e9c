// When a trial counts as a least sum of squares.
#pragma once

#include "fit/trial.hpp"

namespace tiba::detail {

/// Of the fitted values, relative to their norm: a few roundings.
inline constexpr double fitted_rounding = 1e-15;

struct Criterion {
  int entries = 0;
  bool has_sigmas = false;
  double tolerance = 0;
  double data_norm = 0;  // over the sigmas; that of the first fitted values, if the data are zero

  /// Of one residual over its sigma, as the residuals themselves suggest it.
  [[nodiscard]] double scatter(const Trial& trial, int rank) const;
  /// The same for a fit to be held to: its sigmas count too, where they are smaller.
  [[nodiscard]] double least_scatter(const Trial& trial, int rank) const;
  /// What a Gauss-Newton step may still remove from the misfit.
  [[nodiscard]] double allowance(const Trial& trial, int rank) const;
  /// The same for a descent to aim at, though the noise of the solves may stop it sooner.
  [[nodiscard]] double aim(const Trial& trial, int rank) const;
  /// The same for a descent that has stalled, if only that noise can have stopped it.
  [[nodiscard]] double resolution(const Trial& trial, int rank) const;
  /// What the solution's error may add to the misfit.
  [[nodiscard]] double bearable_noise(const Trial& trial) const;
};

}  // namespace tiba::detail
