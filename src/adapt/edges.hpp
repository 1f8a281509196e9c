// Edges that follow from the panels alone, and the limit that double precision sets them.
#pragma once

#include "step/finite_problem.hpp"

namespace tiba::detail {

/// The narrowest panel beside `at` whose nodes double precision still tells apart.
double narrowest(const Grid& grid, double at);

/// Each panel in two, for checking a solution.
Vector halved_edges(const Grid& grid);

/// The edges without those that crowd an end or a corner at the limit of double precision. Empty
/// if no panel is at that limit.
Vector uncrowded_edges(const FiniteProblem& problem, const Grid& grid);

/// Some edges without those within `factor` of the grid's narrowest panels of an end or a corner.
Vector clear_of_corners(const FiniteProblem& problem, const Grid& grid, Vector edges,
                        double factor);

/// The edges, with the widest panels cut until none is wider than 1 / pieces of the interval.
Vector subdivided(const Vector& edges, int pieces);

/// The grid's edges, with each panel cut into so many equal pieces.
Vector cut_evenly(const Grid& grid, const Vector& pieces);

}  // namespace tiba::detail
