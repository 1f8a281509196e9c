// The discrete equations as a problem for Ceres.
#pragma once

#include <ceres/evaluation_callback.h>

#include "step/iterate.hpp"
#include "system/block_jacobian.hpp"

namespace ceres {
class CostFunction;
class Problem;
}  // namespace ceres

namespace tiba::detail {

/// The residuals, and the changes from the iterate's dofs, scaled so that units do not matter.
/// Ceres logs to the terminal when it meets a NaN or a failed Jacobian, so it is shown neither: a
/// bad trial point is refused, and a point that passed has a finite Jacobian already.
class ScaledSystem final : public ceres::EvaluationCallback {
 public:
  /// The iterate must have been evaluated without fault at its dofs, and measured.
  ScaledSystem(FiniteProblem& problem, Iterate& iterate, bool dense);
  ~ScaledSystem() override;

  /// The largest residual at the start, relative to what the scales would make of its row. Ceres
  /// sees it as 1. It is infinite if the system cannot be scaled.
  [[nodiscard]] double first_residual() const { return first_residual_; }

  /// `least_squares` must have this as its evaluation callback, and own no cost function.
  void add_to(ceres::Problem& least_squares);

  void PrepareForEvaluation(bool with_jacobians, bool is_new_point) override;

  [[nodiscard]] int size() const { return count(changes_); }
  /// Evaluates the system at other values of Ceres's variables.
  void move_to(const double* changes);
  /// The dofs that those stand for: while Ceres runs, at its latest trial point.
  [[nodiscard]] const Vector& dofs() const { return dofs_; }
  /// Returns false, and writes nothing, if the system has a fault there.
  bool write_residuals(BlockJacobian::Range rows, double* out) const;
  /// By columns.
  void write_dense_jacobian(double* out);

 private:
  class BandResidual;

  void update_jacobian();

  FiniteProblem& problem_;
  Iterate& iterate_;
  BlockJacobian jacobian_;
  Vector columns_;
  Vector rows_;
  Vector changes_;
  double first_residual_ = 0;
  Vector dofs_;
  bool has_fault_ = false;
  bool jacobian_is_current_ = true;
  std::vector<std::unique_ptr<ceres::CostFunction>> bands_;
};

}  // namespace tiba::detail
