// A problem whose varied parameter is one more unknown, and whose last condition is a plane. It is
// regular at a fold, so its solutions go through the same checklist as any other.
#pragma once

#include <deque>

#include "ends/stretched_model.hpp"
#include "infinite/truncated.hpp"
#include "system/steering.hpp"

namespace tiba::detail {

/// What a branch is followed on: the whole interval, or a truncation of it.
struct Ground {
  FiniteProblem* problem = nullptr;
  std::optional<Truncation> truncation{};
};

/// Finds one particular point of a branch from an iterate near it, and gives the verdict.
using Locator = std::function<Outcome(FiniteProblem& problem, IteratePointer& iterate)>;

/// A value of the varied parameter at which something happens.
struct Milestone {
  double value = 0;     // as the solver sees it
  double as_given = 0;  // these differ if the parameter is an unknown end
  bool is_bound = false;
};

class SteeredProblem {
 public:
  /// `interval` is that of the first solution.
  SteeredProblem(const Model& original, Interval interval, Effort& spent);
  SteeredProblem(const SteeredProblem&) = delete;
  SteeredProblem& operator=(const SteeredProblem&) = delete;

  /// The first solution as the solver sees it, and any solution in the user's terms.
  [[nodiscard]] Outcome as_start(Outcome first) const;
  void restore(Outcome& outcome) const;
  [[nodiscard]] double as_solved(double value) const;
  [[nodiscard]] double as_given(double value) const;

  /// A ground lasts as long as this problem.
  Ground ground_for(const Profile& start);
  /// A longer truncation, if the solution that was confirmed needed one.
  std::optional<Ground> ground_beyond(const Ground& ground, const Profile& confirmed);

  /// Steers to a value of the parameter, on a branch along which that rises (1) or falls (-1).
  void steer_to_value(double value, double heading);
  /// Newton's method, undamped or nearly, since the start is meant to be close.
  GridResult solve(FiniteProblem& problem, Iterate& iterate, double accuracy) const;
  /// The verdict on an iterate that has been solved. It is left on the panels that this needed.
  Outcome judge(FiniteProblem& problem, IteratePointer& iterate) const;
  /// What `locate` finds on the ground, and then on longer truncations until those agree.
  Outcome confirm(const Ground& ground, IteratePointer& iterate, const Locator& locate) const;
  /// The same for a point at which something happens. By symmetry an unknown is often zero just
  /// there, so `sizes`, which are those on the way to it, give the least scales.
  Outcome confirm_event(const Ground& ground, IteratePointer& iterate, const Locator& locate,
                        const Scales& sizes);

  [[nodiscard]] int varied_dof(const Grid& grid) const { return grid.function_dofs() + varied; }
  [[nodiscard]] int varied_scale() const { return count(model.unknowns) + varied; }
  [[nodiscard]] double range() const { return high - low; }

 private:
  std::optional<StretchedModel> stretched_;

 public:
  Model model;
  Effort& effort;
  Steering steering;
  int varied;  // its place among the parameters
  double low = 0;
  double high = 0;
  std::vector<Milestone> levels;  // rising
  /// Errors are measured against no less. A branch passes through zeros that a solve would not
  /// meet.
  Scales least_scales;

 private:
  GridResult solve_by(const GridSolver& solver, FiniteProblem& problem, Iterate& iterate,
                      double accuracy) const;
  Ground ground_on(const Truncation& truncation);

  std::optional<FiniteProblem> finite_;
  std::deque<Truncated> truncated_;
};

/// An iterate that interpolates a profile, on the panels that resolved it.
IteratePointer iterate_near(const FiniteProblem& problem, const Profile& profile);

/// An iterate on another truncation.
IteratePointer iterate_near(const FiniteProblem& problem, const Iterate& elsewhere);

}  // namespace tiba::detail
