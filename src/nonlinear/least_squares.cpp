#include "nonlinear/least_squares.hpp"

#include <ceres/cost_function.h>
#include <ceres/iteration_callback.h>
#include <ceres/problem.h>
#include <ceres/solver.h>

#include "system/jacobian.hpp"

namespace tiba::detail {
namespace {

/// Small enough that a sum of squares stays finite.
constexpr double largest_entry = 1e100;
/// So wide that the first step is Newton's.
constexpr double first_radius = 1e8;
/// A step that lowers the cost by less than this share is creeping towards a local minimum.
constexpr double least_progress = 1e-3;

/// The residuals and the dofs, scaled so that units do not matter. Ceres logs to the terminal when
/// it meets a NaN or a failed Jacobian, so it is shown neither: a bad trial point is refused, and
/// a point that passed has a finite Jacobian already.
class ScaledResidual final : public ceres::CostFunction {
 public:
  ScaledResidual(FiniteProblem& problem, Iterate& iterate)
      : problem_(problem),
        iterate_(iterate),
        columns_(column_scales(iterate.grid(), iterate.scales)),
        evaluated_at_(iterate.dofs) {
    Vector jacobian = dense_jacobian(iterate.system);
    rows_ = equilibrate(jacobian, columns_);
    double size = 0;
    for (int r = 0; r < count(rows_); ++r) {
      size = std::max(size, std::abs(rows_[r] * iterate.system.residual[r]));
    }
    solved_ = size == 0;
    for (int r = 0; r < count(rows_) && !solved_; ++r) {
      rows_[r] /= size;
      columns_[r] *= size;
    }
    set_num_residuals(count(rows_));
    mutable_parameter_block_sizes()->push_back(count(rows_));
  }

  [[nodiscard]] bool is_usable() const {
    return !solved_ && all_finite(rows_) && all_finite(columns_);
  }

  /// Ceres's variables are the scaled changes from the start.
  [[nodiscard]] Vector dofs_at(const double* change) const {
    Vector dofs = iterate_.dofs;
    for (int c = 0; c < count(dofs); ++c) {
      dofs[c] += columns_[c] * change[c];
    }
    return dofs;
  }

  bool Evaluate(double const* const* parameters, double* residuals,
                double** jacobians) const override {
    const System& system = iterate_.system;
    const std::size_t size = rows_.size();
    if (Vector dofs = dofs_at(parameters[0]); dofs != evaluated_at_) {
      evaluated_at_.clear();
      if (iterate_.evaluate(problem_, &dofs)) {
        return false;
      }
      evaluated_at_ = std::move(dofs);
    }
    for (std::size_t r = 0; r < size; ++r) {
      residuals[r] = bounded(rows_[r] * system.residual[r]);
    }
    if (jacobians != nullptr && jacobians[0] != nullptr) {
      const Vector jacobian = dense_jacobian(system);
      for (std::size_t r = 0; r < size; ++r) {
        for (std::size_t c = 0; c < size; ++c) {
          jacobians[0][r * size + c] = bounded(rows_[r] * jacobian[c * size + r] * columns_[c]);
        }
      }
    }
    return true;
  }

 private:
  static double bounded(double value) {
    return std::abs(value) < largest_entry ? value : largest_entry;
  }

  FiniteProblem& problem_;
  Iterate& iterate_;
  Vector columns_;
  Vector rows_;
  bool solved_ = false;
  mutable Vector evaluated_at_;
};

class StopEarly final : public ceres::IterationCallback {
 public:
  StopEarly(Effort& effort, double reduction) : effort_(effort), reduction_(reduction) {}

  ceres::CallbackReturnType operator()(const ceres::IterationSummary& step) override {
    if (step.iteration == 0) {
      goal_ = reduction_ * step.cost;
      return ceres::SOLVER_CONTINUE;
    }
    ++effort_.iterations;
    const bool done = !step.step_is_valid || (step.step_is_successful && step.cost < goal_);
    return done ? ceres::SOLVER_TERMINATE_SUCCESSFULLY : ceres::SOLVER_CONTINUE;
  }

 private:
  Effort& effort_;
  double reduction_;
  double goal_ = 0;
};

}  // namespace

void minimise_residual(FiniteProblem& problem, Iterate& iterate, double reduction, int max_steps) {
  iterate.measure();
  ScaledResidual residual(problem, iterate);
  if (!residual.is_usable()) {
    return;
  }
  Vector change(iterate.dofs.size());
  ceres::Problem::Options ownership;
  ownership.cost_function_ownership = ceres::DO_NOT_TAKE_OWNERSHIP;
  ownership.disable_all_safety_checks = true;
  ceres::Problem least_squares(ownership);
  least_squares.AddResidualBlock(&residual, nullptr, change.data());

  StopEarly stop(problem.effort, reduction);
  ceres::Solver::Options options;
  // The normal equations lose too many digits here.
  options.linear_solver_type = ceres::DENSE_QR;
  options.initial_trust_region_radius = first_radius;
  options.max_num_iterations = max_steps;
  options.function_tolerance = least_progress;
  options.gradient_tolerance = 0;
  options.parameter_tolerance = 0;
  options.logging_type = ceres::SILENT;
  options.callbacks.push_back(&stop);
  ceres::Solver::Summary summary;
  ceres::Solve(options, &least_squares, &summary);
  iterate.dofs = residual.dofs_at(change.data());
}

}  // namespace tiba::detail
