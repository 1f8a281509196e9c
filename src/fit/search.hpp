// The search for a least sum of squares: descents, and what is tried where one ends.
#pragma once

#include "fit/criterion.hpp"
#include "fit/descent.hpp"

namespace tiba::detail {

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
