// Watches the steps of Ceres, and says when they should end.
#pragma once

#include "step/iterate.hpp"

namespace tiba::detail {

/// How far the first step may trust the linearization.
enum class Stride {
  bold,      // it is nearly Newton's
  cautious,  // damped in step with the residual, which keeps to the solution nearest the start
};

struct DescentOptions {
  double target;  // for the error that is left, relative to the scales
  int max_steps;
  double max_work;  // in evaluations of a panel
  Stride stride = Stride::bold;
  bool is_evaluated = false;       // at the dofs, and without fault
  bool ends_at_bad_start = false;  // if the very first step raises the residual
};

/// A step that changes the cost by less than this share is creeping towards a local minimum.
inline constexpr double least_progress = 1e-2;
/// A residual of a few roundings cannot be lowered.
inline constexpr double rounding_residual = 1e-15;

/// Why a run of Ceres should end.
enum class Halt {
  none,   // it goes on, or has ended for want of progress or of steps
  stale,  // its scaling or its damping no longer suits, so it should start afresh
  converged,
  bad_start,  // see DescentOptions
};

/// For one run, which starts at the iterate's dofs.
class Monitor {
 public:
  Monitor(Effort& effort, Iterate& iterate, double first_residual, const DescentOptions& options);

  // Each returns whether the run should go on.
  /// For a step to `dofs` that has lowered the residual by the factor `contraction`.
  bool accept(const Vector& dofs, double contraction);
  bool reject();

  /// The inverse of the first damping, relative to the diagonal of the normal equations.
  [[nodiscard]] double first_radius() const;
  /// The dofs after the last step that was accepted.
  [[nodiscard]] const Vector& accepted() const { return accepted_; }

  Halt halt = Halt::none;
  int steps = 0;
  double residual;

 private:
  Halt reason_to_halt(double contraction);
  bool count_step();

  Effort& effort_;
  Iterate& iterate_;
  const DescentOptions& options_;
  double first_residual_;
  double earlier_residual_;
  Vector accepted_;
  Vector step_;
};

/// This much damping outweighs the rounding of the normal equations. So Cholesky's method cannot
/// fail, which Ceres would report on the terminal.
inline constexpr double widest_radius = 1e11;

}  // namespace tiba::detail
