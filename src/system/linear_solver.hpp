// Factorizations of a System's Jacobian.
#pragma once

#include "system/system.hpp"

namespace tiba::detail {

/// The typical magnitude of each unknown, then of each free parameter. All are positive.
using Scales = Small<double, 4>;

class LinearSolver {
 public:
  LinearSolver() = default;
  LinearSolver(const LinearSolver&) = delete;
  LinearSolver& operator=(const LinearSolver&) = delete;
  virtual ~LinearSolver() = default;

  /// The scales guide the choice of pivots. The factors outlast later evaluations of the system.
  virtual void factor(System& system, const Scales& scales) = 0;
  virtual void solve(const System& system, const Vector& right_side, Vector& out) const = 0;

  bool had_zero_pivot = false;
};

/// Linear in the number of panels.
std::unique_ptr<LinearSolver> make_panel_solver();
/// For integrals over t, and for small uniform grids.
std::unique_ptr<LinearSolver> make_dense_solver();
/// For large uniform grids: GMRES through FFTs, with no matrix.
std::unique_ptr<LinearSolver> make_fft_solver();

inline std::unique_ptr<LinearSolver> make_solver(const Grid& grid) {
  if (grid.layout->has_integrals || (grid.is_uniform() && grid.nodes < 512)) {
    return make_dense_solver();
  }
  return grid.is_uniform() ? make_fft_solver() : make_panel_solver();
}

/// The scale of each dof.
Vector column_scales(const Grid& grid, const Scales& scales);

/// Scales the columns of a square matrix, then gives each row a largest entry of 1. Returns the
/// factors of the rows.
Vector equilibrate(Vector& matrix, const Vector& columns);

}  // namespace tiba::detail
