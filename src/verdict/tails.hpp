// Which panels miss their target.
#pragma once

#include "step/iterate.hpp"

namespace tiba::detail {

/// What the last Chebyshev coefficients of the highest derivatives say about one panel.
struct Tail {
  double error = 0;    // the local error, relative to the scales
  double lasting = 0;  // the error that it passes on to the whole interval
  double own = 0;      // the local error, relative to the solution's size on this panel
  double slope = 0;    // the relative error of the highest derivative but one, at a singular end
  double decay = 0;    // over the last eight coefficients; near 1 where there is none
  int side = 0;        // -1 or 1 if the trouble sits at the left or the right end
  bool is_noise = true;

  /// A series that decays less than this has not begun to converge, and its shape says why.
  static constexpr double converging_decay = 0.02;
  [[nodiscard]] bool is_rough() const { return decay > converging_decay; }
  [[nodiscard]] double error_above_noise() const { return is_noise ? 0.0 : error; }
};

/// For one unknown of the given order, from its own dofs, on an interval of the given length.
/// `twin` is null, or the dofs of its other part, which count towards its size.
Tail tail_of(const Cell& cell, const double* dofs, const double* twin, int order, double scale,
             double length);

using Tails = Small<Tail, 16>;

Tails tails_of(const Grid& grid, const Vector& dofs, const Scales& scales);

/// For each panel, by how much it misses its target: above 1 it should be split.
using Excess = Small<double, 16>;

/// The excess of a panel that should be split, where nothing says by how much it misses.
inline constexpr double plain_miss = 2;

/// Raises `excess` to the ratio of each panel's errors to their targets.
void mark_unresolved(Excess& excess, const Tails& tails, double error_target,
                     double lasting_target);

/// The panel that misses by most. There must be one.
inline int worst_panel(const Excess& excess) {
  return static_cast<int>(std::max_element(excess.begin(), excess.end()) - excess.begin());
}

inline bool misses_anywhere(const Excess& excess) {
  return largest(excess.data(), count(excess)) > 1;
}

/// Marks for one of several functions, and keeps in `worst` the tail that misses by most.
void mark_worst(Excess& excess, Tails& worst, const Tails& tails, double error_target,
                double lasting_target);

}  // namespace tiba::detail
