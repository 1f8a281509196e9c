// A system, an approximate solution on it, and the sizes that errors are measured against.
#pragma once

#include <functional>

#include "curve/profile.hpp"
#include "factor/linear_solver.hpp"
#include "step/finite_problem.hpp"

namespace tiba::detail {

/// The largest magnitude at the nodes of each unknown, then that of each free parameter. The two
/// parts of a complex one get the larger of theirs.
Scales magnitudes(const Grid& grid, const Vector& dofs);

struct Iterate : InBuffer {
  /// Without a solver it takes the one that suits panels.
  explicit Iterate(Grid grid, std::unique_ptr<LinearSolver> chosen = nullptr);

  [[nodiscard]] const Grid& grid() const { return system.grid; }
  [[nodiscard]] const Layout& layout() const { return system.layout(); }

  /// Evaluates the system at the dofs given, and counts the work.
  Fault evaluate(FiniteProblem& problem, const Vector* at);
  void factor() { solver->factor(system, scales); }
  [[nodiscard]] Vector solve(const Vector& right_side) const {
    Vector out;
    solver->solve(system, right_side, out);
    return out;
  }

  /// Asks `outgrows_grid`, and notes the answer.
  bool may_stay_draft(const Vector& at, double error) {
    return is_draft = outgrows_grid && outgrows_grid(at, error);
  }

  /// Sets the scales from the dofs and the latest linearization.
  void measure();
  /// The largest change of any unknown or parameter, relative to its scale.
  [[nodiscard]] double norm(const Vector& change) const { return norm_of(moves_of(change)); }
  /// Its two steps. The moves are the magnitudes, or infinite if any entry is not finite.
  [[nodiscard]] Scales moves_of(const Vector& change) const;
  [[nodiscard]] double norm_of(const Scales& moves) const;

  System system;
  std::unique_ptr<LinearSolver> solver;
  Vector dofs;
  Scales sizes;  // the magnitudes of the dofs when last measured
  Scales scales;
  /// Empty, unless the grid is a part of an interval with larger values elsewhere.
  Scales least_scales;
  /// Marks what is lost in the rounding of the other terms in every relation. Its scale is then
  /// the size that would matter there, since an error relative to zero has no meaning.
  Small<bool, 4> vanishes;
  double noise = 0;  // where rounding or a jump stopped Newton's method, its last step

  /// If set, it says whether dofs with so much error left already show that the grid will not do.
  std::function<bool(const Vector& dofs, double error)> outgrows_grid;
  /// Whether the last solve ended early for that reason. Its factors may then be missing.
  bool is_draft = false;
};

using IteratePointer = std::unique_ptr<Iterate>;

IteratePointer make_iterate(Grid grid);

/// An iterate on symmetric panels that interpolates a profile.
IteratePointer iterate_from(const FiniteProblem& problem, const Profile& profile,
                            const Vector& edges);

/// An iterate on new panels, with the old one's scales. For a nonlinear problem it starts from
/// `values`, or else from the old one's.
IteratePointer copied_to(const Iterate& old, const Profile& values, const Vector& edges);
IteratePointer copied_to(const Iterate& old, const Vector& edges);

/// The same, but it takes over what was computed on the panels that stay.
IteratePointer moved_to(IteratePointer old, const Vector& edges);

/// How a solve on one grid ended.
struct GridResult {
  bool converged = false;
  Fault fault{};
  int steps = 0;
};

/// Solves on the iterate's grid to about the given accuracy, starting from its dofs.
using GridSolver = std::function<GridResult(Iterate& iterate, double accuracy)>;

}  // namespace tiba::detail
