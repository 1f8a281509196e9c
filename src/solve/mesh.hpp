// Which panels to split or merge, and how.
#pragma once

#include "solve/iterate.hpp"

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
};

using Tails = Small<Tail, 16>;

Tails tails_of(const Grid& grid, const Vector& dofs, const Scales& scales);

/// For each panel, by how much it misses its target: above 1 it should be split.
using Excess = Small<double, 16>;

/// Raises `excess` to the ratio of each panel's errors to their targets.
void mark(Excess& excess, const Tails& tails, double error_target,
          double lasting_target = unbounded);

/// Marks for one of several functions, and keeps in `worst` the tail that misses by most.
void mark_worst(Excess& excess, Tails& worst, const Tails& tails, double error_target,
                double lasting_target);

/// The edges after splitting. They are unchanged if no marked panel can be split.
Vector split_edges(const Job& job, const System& system, const Tails& tails, const Excess& excess);

/// Each panel in two, for checking a solution.
Vector halved_edges(const Grid& grid);

/// The edges without those that crowd an end or a corner at the limit of double precision. Empty
/// if no panel is at that limit.
Vector uncrowded_edges(const Job& job, const Grid& grid);

/// Where the highest derivative is singular at an end but the one below is not, as in the
/// Thomas-Fermi equation, marks the end panel until that lower derivative is accurate too.
void mark_singular_slopes(Excess& excess, const Job& job, const Grid& grid, const Tails& tails,
                          double target);

/// Drops edges where one panel would hold the profile to `target`, but none of the job's own.
Vector merged_edges(const Job& job, const Profile& profile, const Vector& edges, double target);

/// A grid whose nodes lean as the linearization of `old` suggests. With `reuse`, the panels that
/// stay the same are taken from it with all that was computed on them.
Grid regrid(System& old, const Vector& edges, bool reuse);

}  // namespace tiba::detail
