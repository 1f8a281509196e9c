#include "nonlinear/continuation.hpp"

#include "adapt/merging.hpp"
#include "adapt/refine.hpp"
#include "descent/cold_solve.hpp"
#include "step/newton.hpp"
#include "system/conversion.hpp"
#include "verdict/refusals.hpp"

namespace tiba::detail {
namespace {

/// In evaluations of a panel; all of them take about a second. The attempts are only a guard beside
/// it.
constexpr double work_budget = 4e5;
constexpr int max_attempts = 2000;
/// A stride that has begun may overrun the budget by this much, which ends one that chases waves.
constexpr double most_overrun = work_budget / 2;

/// The first factor is at least this, or the problem would be the one that has just failed.
constexpr double least_first_factor = 2;
/// Other terms up to this many times the highest are easy, since the second derivative of the
/// lowest mode is about pi^2 times its size.
constexpr double easy_ratio = 10;
/// Each failed first factor is raised twice as steeply as the last, to 3e7 times in all.
constexpr int first_attempts = 6;
constexpr int first_raise = 8;

// A stride is the logarithm of the ratio between two factors.
/// A layer's width changes by the ratio, which the last panels can follow only so far.
constexpr double first_ratio = 4;
constexpr double largest_ratio = 30;
/// A stride this short has come up against a fold.
constexpr double least_stride = 1e-5;
/// After a failure. Halving would often fail again.
constexpr double stride_cut = 3;
/// Aims at four or five Newton steps for each stride.
constexpr double stride_growth(int steps) { return steps <= 3 ? 1.6 : (steps <= 5 ? 1.2 : 0.8); }
/// A stride that needs more than this is cheaper to shorten.
constexpr NewtonLimits stride_limits{.max_steps = 12, .least_damping = 0.05};

/// The problems on the way only have to start the next one. After every second failure they are
/// solved this many times more accurately, until they pass the level at which tails are noise.
constexpr double first_accuracy = 1e-5;
constexpr double sharpening = 30;
constexpr double noisy_accuracy = 1e-11;
/// A stride that multiplies the panels by more than this has left the branch.
constexpr double most_growth = 20;
constexpr double spare_unknowns = 2000;

/// The factor at which the highest derivatives outweigh the other terms across the interval.
double dominating_factor(const Iterate& iterate) {
  const Grid& grid = iterate.grid();
  const Layout& layout = iterate.layout();
  double factor = least_first_factor;
  for (int i = 0; i < layout.unknowns; ++i) {
    double highest = 0;
    double others = 0;
    for (int p = 0; p < grid.cell_count(); ++p) {
      for (int index = 0; index < count(layout.slots); ++index) {
        const Slot& slot = layout.slots[index];
        (slot.depth == 0 ? highest : others) +=
            grid.cells[p].half_width() * iterate.scales[slot.unknown] *
            largest(iterate.system.partial(p, i, index), grid.nodes) /
            integer_power(grid.length(), slot.order);
      }
    }
    factor = std::max(factor, highest > 0 ? others / highest / easy_ratio : 0.0);
  }
  return factor;
}

class Homotopy {
 public:
  explicit Homotopy(FiniteProblem& problem)
      : problem_(problem),
        budget_(problem.effort.work + std::min(work_budget, problem.spare_work())) {}

  bool begin(const Start& start) {
    current_ = iterate_from(problem_, start.profile, start.edges);
    if (current_->evaluate(problem_, &current_->dofs)) {
      return false;
    }
    current_->measure();
    double factor = dominating_factor(*current_);
    for (int attempt = 0; attempt < first_attempts && !problem_.effort.stopped && !exhausted();
         factor *= first_raise << attempt, ++attempt) {
      current_ = iterate_from(problem_, start.profile, start.edges);
      current_->system.continuation_factor = factor;
      if (solve_from_cold(problem_, *current_).converged && resolve(current_)) {
        return true;
      }
    }
    return false;
  }

  /// Returns whether the factor reached 1.
  bool descend() {
    double stride = std::log(first_ratio);
    for (int attempt = 0; attempt < max_attempts && factor() > 1; ++attempt) {
      if (stride < least_stride || exhausted() || problem_.effort.stopped) {
        return false;
      }
      const double from = factor();
      const int steps = step_to(std::max(1.0, from * std::exp(-stride)));
      if (steps < 0) {
        stride = std::min(stride, std::log(from)) / stride_cut;
        sharpen();
      } else {
        stride = std::min(stride * stride_growth(steps), std::log(largest_ratio));
      }
    }
    return factor() == 1;
  }

  [[nodiscard]] double factor() const { return current_->system.continuation_factor; }
  [[nodiscard]] bool exhausted() const { return problem_.effort.work > budget_; }
  IteratePointer& iterate() { return current_; }

 private:
  bool resolve(IteratePointer& iterate) {
    const double max_unknowns =
        std::min(problem_.max_unknowns, most_growth * iterate->system.size() + spare_unknowns);
    const GridSolver by_newton = newton_solver(problem_);
    const GridSolver within_budget = [&](Iterate& on, double accuracy) {
      return problem_.effort.work > budget_ + most_overrun ? GridResult{} : by_newton(on, accuracy);
    };
    return refine_to_target(problem_, iterate, within_budget, max_unknowns, accuracy_);
  }

  /// The dofs at `target` to first order. The present Jacobian, unlike the one at the target,
  /// agrees with the present solution, and so predicts where an interior layer moves.
  Vector predicted(double target) {
    Vector dofs = current_->dofs;
    if (current_->evaluate(problem_, &dofs)) {
      return dofs;
    }
    current_->factor();
    const double present = std::exchange(current_->system.continuation_factor, target);
    if (!current_->evaluate(problem_, &dofs)) {
      add_scaled(dofs, -1, current_->solve(current_->system.residual));
    }
    current_->system.continuation_factor = present;
    return dofs;
  }

  /// Returns the number of Newton steps, or -1 on failure.
  int step_to(double target) {
    const Profile profile = to_profile(current_->grid(), current_->dofs, false);
    Vector start = predicted(target);
    start.swap(current_->dofs);
    IteratePointer next = copied_to(
        *current_,
        merged_edges(problem_, profile, current_->grid().edges(), solve_margin * accuracy_));
    start.swap(current_->dofs);
    next->system.continuation_factor = target;
    const GridResult result = newton(problem_, *next, {solve_margin * accuracy_, stride_limits});
    if (!result.converged || !resolve(next)) {
      return -1;
    }
    ++problem_.effort.continuation_steps;
    current_ = std::move(next);
    return result.steps;
  }

  /// A layer whose position is delicate moves only on panels that resolve it well.
  void sharpen() {
    if (++failures_ % 2 == 0 && accuracy_ > noisy_accuracy) {
      accuracy_ /= sharpening;
      IteratePointer finer = copied_to(*current_, current_->grid().edges());
      if (newton_solver(problem_)(*finer, solve_margin * accuracy_).converged && resolve(finer)) {
        current_ = std::move(finer);
      }
    }
  }

  FiniteProblem& problem_;
  double budget_;
  double accuracy_ = first_accuracy;
  int failures_ = 0;
  IteratePointer current_;
};

}  // namespace

Continuation solve_by_continuation(FiniteProblem& problem, const Start& start) {
  Homotopy homotopy(problem);
  if (!homotopy.begin(start)) {
    return {problem.effort.stopped ? stopped_outcome(problem, *homotopy.iterate()) : Outcome{},
            unbounded, homotopy.exhausted()};
  }
  ++problem.effort.continuation_steps;
  if (!homotopy.descend()) {
    return {problem.effort.stopped
                ? stopped_outcome(problem, *homotopy.iterate())
                : outcome_of(problem, *homotopy.iterate(), Status::not_converged, ""),
            homotopy.factor(), homotopy.exhausted()};
  }
  const GridSolver solver = newton_solver(problem);
  solver(*homotopy.iterate(), solve_margin * problem.tolerance);
  Outcome outcome = refine_until_judged(problem, homotopy.iterate(), solver, problem.max_unknowns);
  if (outcome.status == Status::not_converged && outcome.message.empty()) {
    outcome.status = Status::inaccurate;
    outcome.message =
        "Newton's method fails once the panels are refined further, so the solution is singular "
        "or its layers' positions are too ill-conditioned; loosen the tolerance, or fix a layer "
        "by a condition at an inner point";
  }
  outcome.message += (outcome.message.empty() ? "" : "; ") +
                     std::string("reached by continuation in ") +
                     std::to_string(problem.effort.continuation_steps) + " steps";
  return {std::move(outcome), 1};
}

}  // namespace tiba::detail
