#include "solve/nonlinear.hpp"

namespace tiba::detail {
namespace {

constexpr double work_budget = 4e5;
constexpr int max_attempts = 2000;

/// The factor at which the highest derivatives outweigh the other terms across the interval.
double dominating_factor(const Iterate& iterate) {
  const Grid& grid = iterate.grid();
  const Layout& layout = iterate.layout();
  double factor = 2;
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
    factor = std::max(factor, highest > 0 ? others / highest / 10 : 0.0);
  }
  return factor;
}

class Homotopy {
 public:
  explicit Homotopy(Job& job) : job_(job), budget_(job.tally.work + work_budget) {}

  bool begin(const Start& start) {
    current_ = iterate_from(job_, start.profile, start.edges);
    if (current_->evaluate(job_, &current_->dofs)) {
      return false;
    }
    current_->measure();
    double factor = dominating_factor(*current_);
    for (int attempt = 0; attempt < 6 && !job_.tally.stopped; ++attempt, factor *= 4 << attempt) {
      current_ = iterate_from(job_, start.profile, start.edges);
      current_->system.stiffening = factor;
      if (correct_cold(job_, *current_, 20).converged && resolve(current_)) {
        return true;
      }
    }
    return false;
  }

  /// Returns whether the factor reached 1.
  bool descend() {
    double stride = std::log(4.0);
    for (int attempt = 0; attempt < max_attempts && factor() > 1; ++attempt) {
      if (stride < 1e-5 || job_.tally.work > budget_ || job_.tally.stopped) {
        return false;
      }
      const double from = factor();
      const int steps = step_to(std::max(1.0, from * std::exp(-stride)));
      if (steps < 0) {
        stride = std::min(stride, std::log(from)) / 3;
        sharpen();
      } else {
        stride = std::min(stride * (steps <= 3 ? 1.6 : (steps <= 5 ? 1.2 : 0.8)), std::log(30.0));
      }
    }
    return factor() == 1;
  }

  [[nodiscard]] double factor() const { return current_->system.stiffening; }
  IteratePointer& iterate() { return current_; }

 private:
  bool resolve(IteratePointer& iterate) {
    Refiner refiner(job_, iterate, newton_corrector(job_));
    refiner.max_unknowns = std::min(job_.max_unknowns, 20.0 * iterate->system.size() + 2000);
    return !refiner.resolve(accuracy_);
  }

  /// The dofs at `target` to first order. The present Jacobian, unlike the one at the target,
  /// agrees with the present solution, and so predicts where an interior layer moves.
  Vector predicted(double target) {
    Vector dofs = current_->dofs;
    if (current_->evaluate(job_, &dofs)) {
      return dofs;
    }
    current_->factor();
    const double present = std::exchange(current_->system.stiffening, target);
    if (!current_->evaluate(job_, &dofs)) {
      add_scaled(dofs, -1, current_->solve(current_->system.residual));
    }
    current_->system.stiffening = present;
    return dofs;
  }

  /// Returns the number of Newton steps, or -1 on failure.
  int step_to(double target) {
    const Profile profile = to_profile(current_->grid(), current_->dofs, false);
    Vector start = predicted(target);
    start.swap(current_->dofs);
    IteratePointer next =
        moved_to(job_, *current_,
                 merged_edges(job_, profile, current_->grid().edges(), 0.01 * accuracy_), false);
    start.swap(current_->dofs);
    next->system.stiffening = target;
    const Correction correction = newton(job_, *next, {0.01 * accuracy_, 12, 0.05});
    if (!correction.converged || !resolve(next)) {
      return -1;
    }
    ++job_.tally.continuation_steps;
    current_ = std::move(next);
    return correction.steps;
  }

  /// A layer whose position is delicate moves only on panels that resolve it well.
  void sharpen() {
    if (++failures_ % 2 == 0 && accuracy_ > 1e-11) {
      accuracy_ /= 30;
      IteratePointer finer = moved_to(job_, *current_, current_->grid().edges(), false);
      if (newton_corrector(job_)(*finer, 0.01 * accuracy_).converged && resolve(finer)) {
        current_ = std::move(finer);
      }
    }
  }

  Job& job_;
  double budget_;
  double accuracy_ = 1e-5;
  int failures_ = 0;
  IteratePointer current_;
};

}  // namespace

Continuation solve_by_continuation(Job& job, const Start& start) {
  Homotopy homotopy(job);
  if (!homotopy.begin(start)) {
    return {job.tally.stopped ? stopped_outcome(job, *homotopy.iterate()) : Outcome{}};
  }
  ++job.tally.continuation_steps;
  if (!homotopy.descend()) {
    return {job.tally.stopped ? stopped_outcome(job, *homotopy.iterate())
                              : outcome_of(job, *homotopy.iterate(), Status::not_converged, ""),
            homotopy.factor()};
  }
  const Corrector corrector = newton_corrector(job);
  corrector(*homotopy.iterate(), 0.01 * job.tolerance);
  Outcome outcome = Refiner(job, homotopy.iterate(), corrector).run();
  if (outcome.status == Status::not_converged && outcome.message.empty()) {
    outcome.status = Status::inaccurate;
    outcome.message =
        "Newton's method fails once the panels are refined further, so the solution is singular "
        "or its layers' positions are too ill-conditioned; loosen the tolerance, or fix a layer "
        "by a condition at an inner point";
  }
  outcome.message += (outcome.message.empty() ? "" : "; ") +
                     std::string("reached by continuation in ") +
                     std::to_string(job.tally.continuation_steps) + " steps";
  return {std::move(outcome), 1};
}

}  // namespace tiba::detail
