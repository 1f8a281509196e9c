#include "polish/mode_tails.hpp"

#include "adapt/layers.hpp"
#include "adapt/splitting.hpp"
#include "polish/mode_sizes.hpp"
#include "system/rates.hpp"

namespace tiba::detail {
namespace {

/// A smooth mode's error is that of the terms beyond its tail, which are smaller by more than this.
constexpr double smooth_allowance = 10;
/// Across half a panel, more e-folds than this leave a smooth mode's series rough too.
constexpr double resolved_fall = 8;

bool is_singular(const System& system, int p, const Tail& tail) {
  if (!tail.is_rough() || tail.is_noise) {
    return false;
  }
  const double unit = resolved_fall / system.grid.cells[p].half_width();
  const Rates rates = local_rates(system, p, panel_nodes / 2, unit);
  return std::max({rates.growing, rates.decaying, rates.oscillating}) < unit;
}

}  // namespace

ModeTargets targets_for(double accuracy) { return {smooth_allowance * accuracy, accuracy}; }

ModeTails::ModeTails(const Pencil& pencil, ModeTargets targets)
    : pencil_(pencil),
      targets_(targets),
      worst_(pencil.grid().cells.size()),
      excess_(pencil.grid().cells.size()) {}

void ModeTails::include(const Field& dofs) {
  const Scales sizes = sizes_in_mode(pencil_, dofs);
  for (const Vector* const part : dofs.parts()) {
    const Tails tails = tails_of(pencil_.grid(), *part, sizes);
    mark_worst(excess_, worst_, tails, targets_.smooth, unbounded);
    for (int p = 0; p < count(tails); ++p) {
      if (is_singular(pencil_.system(), p, tails[p])) {
        has_singularity_ = true;
        if (tails[p].error > excess_[p] * targets_.singular) {
          excess_[p] = tails[p].error / targets_.singular;
          worst_[p] = tails[p];
        }
      }
    }
  }
}

Vector ModeTails::refined_edges(const FiniteProblem& problem) const {
  if (!misses_anywhere(excess_)) {
    return pencil_.grid().edges();
  }
  // A mode dies on its way into a wall, so the panel there is halved, and not graded to the end.
  Tails tails = worst_;
  for (int p = 0; p < count(tails); ++p) {
    if (excess_[p] > 1 && (is_wall(pencil_.system(), p, 0) || is_wall(pencil_.system(), p, 1))) {
      tails[p] = {};
    }
  }
  return split_edges(problem, pencil_.system(), tails, excess_);
}

}  // namespace tiba::detail
