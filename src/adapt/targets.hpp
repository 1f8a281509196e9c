// How small the tails of the panels must be. The targets only guide refinement; the verdict comes
// from the checklist, and they tighten when it objects.
#pragma once

#include "verdict/objection.hpp"

namespace tiba::detail {

class Targets {
 public:
  /// For the local error of each panel.
  explicit Targets(double error) : error_(error) {}
  static Targets for_tolerance(double tolerance);

  [[nodiscard]] double local_error() const { return error_; }
  /// By how much each panel misses them.
  [[nodiscard]] Excess excess(const Grid& grid, const Tails& tails) const;
  /// The error that such an excess suggests.
  [[nodiscard]] double suggested_error(const Excess& excess) const;
  /// For a solve on one grid.
  [[nodiscard]] double solve_accuracy() const;

  /// Lowers the targets below the present tails. `stalled` says that doing so last time did not
  /// help.
  void tighten(const FiniteProblem& problem, const Tails& tails, const TightenTargets& errors,
               double amplification, bool stalled);
  [[nodiscard]] bool were_tightened() const { return were_tightened_; }

 private:
  // For the fields of Tail with these names.
  double error_;
  double lasting_ = unbounded;
  double own_ = unbounded;  // where errors grow with the solution, as in y' = 100 y
  /// Tightened targets may be chasing noise, so the panels may only multiply so far between checks.
  int most_panels_ = std::numeric_limits<int>::max();
  bool were_tightened_ = false;
};

}  // namespace tiba::detail
