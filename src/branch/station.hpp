// A point of a branch on one grid, with its linearization.
#pragma once

#include "branch/arc.hpp"
#include "branch/steered_problem.hpp"

namespace tiba::detail {

struct Station {
  [[nodiscard]] const Grid& grid() const { return iterate->grid(); }
  [[nodiscard]] const Vector& dofs() const { return iterate->dofs; }
  [[nodiscard]] Knot knot(const Row& height) const {
    return knot_of(grid(), height, dofs(), tangent);
  }
  /// For the plane that it was solved on.
  [[nodiscard]] Knot knot(const Steering& steering) const {
    return knot(iterate->system.scalars.conditions[steering.condition]);
  }

  IteratePointer iterate;  // evaluated and factorized at its dofs
  Vector tangent;          // by the height
  /// The sign of the determinant. On one grid it changes at a simple branch point, and not at a
  /// fold.
  int orientation = 0;
};

/// Solves from the iterate's dofs, on the plane that the steering gives.
std::optional<Station> settle(const SteeredProblem& steered, FiniteProblem& problem,
                              IteratePointer iterate);

/// The same from dofs on a grid, on the plane through them.
std::optional<Station> settle_through(SteeredProblem& steered, FiniteProblem& problem,
                                      const Grid& grid, Vector dofs);

/// The station's dofs and tangent as other rounding errors might have left them. Beside a branch
/// point the tangent loses twice as many digits as the dofs.
Knot blurred_knot(const Steering& steering, FiniteProblem& problem, const Station& station);

/// Whether rounding could move the station a good part of the way to a singular Jacobian.
bool is_lost_in_rounding(const Steering& steering, FiniteProblem& problem, const Station& station);

/// The size of the tangent, as errors are measured.
double speed_of(const Station& station);

/// A slope of the parameter below this, relative to its size, has no sign.
double slope_noise(double tolerance);

IteratePointer iterate_on(const Grid& grid, Vector dofs);

/// The verdict on a solution from the iterate's dofs, on the plane that the steering gives.
Outcome solve_and_judge(const SteeredProblem& steered, FiniteProblem& problem,
                        IteratePointer& iterate);

}  // namespace tiba::detail
