// Takes pseudo-arclength steps, each short enough to hide nothing.
#pragma once

#include "branch/bridge.hpp"
#include "branch/metric.hpp"

namespace tiba::detail {

/// Where a branch is entered, in the direction of the tangent.
struct Entry {
  Ground ground;
  Station station;
  double stride = 0;  // in tangents
  Scales sizes{};     // those of the branch that it comes from, if any
};

/// Between its ends the parameter turns at most once, each stop has at most one zero, and there is
/// at most one branch point.
struct Step {
  Arc arc;  // on the stepper's grid
  Normal normal;
  Scales sizes;
  Outcome end;
  std::optional<BranchCrossing> crossing;
};

class Stepper {
 public:
  Stepper(SteeredProblem& steered, Entry entry);

  /// Empty if no step can be taken; `trouble` then says why.
  std::optional<Step> advance();

  [[nodiscard]] const Ground& ground() const { return ground_; }
  [[nodiscard]] const Station& station() const { return base_; }
  [[nodiscard]] const Outcome& trouble() const { return trouble_; }

 private:
  struct Trial;

  [[nodiscard]] FiniteProblem& problem() const { return *ground_.problem; }
  [[nodiscard]] Vector predicted(double stride) const;
  std::optional<Step> attempt();
  bool correct(Trial& trial);
  bool passes_tests(Trial& trial);
  [[nodiscard]] bool is_lopsided(const Arc& arc, const Scales& sizes) const;
  [[nodiscard]] bool shows_all_events(const Arc& arc, const Scales& sizes) const;
  [[nodiscard]] bool jacobian_is_straight(const Trial& trial) const;

  bool confirm(Trial& trial);
  bool cross(Trial& trial);
  Step accept(Trial trial);
  bool move_base(const Grid& grid);
  bool move_base(Ground longer);
  void merge_panels();
  /// These return false, as the attempt then does.
  bool shorten(double share);
  bool refuse(Outcome reason, double share);

  SteeredProblem& steered_;
  Ground ground_;
  Station base_;
  std::optional<Arc> last_;  // it ends at the base, with the base's tangent as its slope
  double stride_;
  double clearance_ = unbounded;  // in tangents, as the stride is
  RecentSizes recent_;
  int attempts_ = 0;  // at this step
  double refusals_ = 0;
  int panels_to_merge_at_ = 0;
  bool has_aimed_ = false;  // the last attempt was at an end of the range

  bool is_undecided_ = false;  // whether the latest singular place was a branch point
  Outcome trouble_;
  std::optional<Outcome> obstacle_;  // that no further step will pass
};

}  // namespace tiba::detail
