// Where to put the edges of panels.
#pragma once

#include "solve/tails.hpp"

namespace tiba::detail {

/// The edges after splitting. They are unchanged if no marked panel can be split.
Vector split_edges(const Job& job, const System& system, const Tails& tails, const Excess& excess);

/// The edges with more for each thin layer that the equations allow at an end or a corner.
Vector edges_with_layers(const Job& job, const System& system);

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

}  // namespace tiba::detail
