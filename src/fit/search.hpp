// The search for a least sum of squares: descents, and what is tried where one ends.
#pragma once

#include "fit/descent.hpp"

namespace tiba::detail {

/// When a trial counts as a least sum of squares.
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

class FitSearch {
 public:
  FitSearch(const Landscape& landscape, const Criterion& criterion, const bool& stopped)
      : landscape_(landscape), criterion_(criterion), stopped_(stopped) {}

  /// Ends where a descent from a little way off finds nothing lower, if it can.
  Descent from(const Trial& start);

  [[nodiscard]] bool is_level(const Trial& trial) const {
    return is_within(trial, &Criterion::allowance);
  }
  [[nodiscard]] bool has_run_out() const;
  [[nodiscard]] std::size_t steps() const { return steps_; }

 private:
  using Limit = double (Criterion::*)(const Trial& trial, int rank) const;

  [[nodiscard]] bool is_within(const Trial& trial, Limit limit) const;
  Descent settle(Trial start, Limit limit);
  /// Goes on from each lower place that it finds nearby. `start` is where the search began.
  Descent settle_for_good(Trial trial, const Vector& start);
  /// Where the misfits differ only by their noise, whether it is far nearer to being level.
  [[nodiscard]] bool is_better(const Trial& trial, const Trial& other) const;
  /// The best of a run of undamped steps, if that is better than the start.
  std::optional<Trial> after_bold_steps(const Trial& start);
  /// Steps off a level place. `start` is where the search began.
  [[nodiscard]] std::vector<Vector> nudges(const Trial& level, const Vector& start) const;
  std::optional<Trial> lower_nearby(const Trial& level, const Vector& start);

  const Landscape& landscape_;
  const Criterion& criterion_;
  const bool& stopped_;
  std::size_t steps_ = 0;
};

}  // namespace tiba::detail
