// A system, an approximate solution on it, and the sizes that errors are measured against.
#pragma once

#include "solve/job.hpp"
#include "system/linear_solver.hpp"

namespace tiba::detail {

/// The largest magnitude at the nodes of each unknown, then that of each free parameter.
Scales magnitudes(const Grid& grid, const Vector& dofs);

struct Iterate {
  explicit Iterate(Grid grid);

  [[nodiscard]] const Grid& grid() const { return system.grid; }
  [[nodiscard]] const Layout& layout() const { return system.layout(); }

  /// Evaluates the system at the dofs given, and counts the work.
  Fault evaluate(Job& job, const Vector* at);
  void factor() { solver->factor(system, scales); }
  [[nodiscard]] Vector solve(const Vector& right_side) const {
    Vector out;
    solver->solve(system, right_side, out);
    return out;
  }

  /// Sets the scales from the dofs and the latest linearization.
  void measure();
  /// The largest change of any unknown or parameter, relative to its scale.
  [[nodiscard]] double norm(const Vector& change) const;

  System system;
  std::unique_ptr<LinearSolver> solver;
  Vector dofs;
  Scales sizes;  // the magnitudes of the dofs when last measured
  Scales scales;
  /// Marks what is lost in the rounding of the other terms in every relation. Its scale is then
  /// the size that would matter there, since an error relative to zero has no meaning.
  Small<bool, 4> vanishes;
  double noise = 0;  // where rounding or a jump stopped Newton's method, its last step
};

}  // namespace tiba::detail
