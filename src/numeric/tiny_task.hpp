// A square least-squares problem for Ceres's TinySolver, in types that no instruction set changes.
#pragma once

namespace tiba::detail {

/// Beyond this many, a sparse solver is faster.
inline constexpr int most_tiny_variables = 80;

struct TinyTask {
  int size;
  int max_steps;
  double first_radius;
  void* context;
  /// Gives the residuals after a step from zero. Returns whether to go on.
  bool (*try_step)(void* context, const double* variables, double* residuals);
  /// Gives them and their Jacobian, by columns, at the start or at a step that the solver has
  /// taken. Returns whether to go on.
  bool (*linearize)(void* context, double* residuals, double* jacobian);
};

}  // namespace tiba::detail
