// One run of TinySolver. Like numeric/simd_loops.hpp, this is compiled for each instruction set,
// and each time with Eigen under another name.
#pragma once

#include <ceres/tiny_solver.h>

#include "numeric/simd_table.hpp"
#include "numeric/small_cholesky.hpp"
#include "numeric/tiny_task.hpp"

namespace tiba::detail {

/// TinySolver has no callback, but it reads its options afresh after each evaluation.
template <int Lanes, int Size>
class TinyRun {
 public:
  explicit TinyRun(const TinyTask& task) : task_(task) {}

  void run() {
    solver_.options.max_num_iterations = task_.max_steps + 1;
    solver_.options.initial_trust_region_radius = task_.first_radius;
    solver_.options.gradient_tolerance = 0;
    solver_.options.parameter_tolerance = 0;
    solver_.options.function_tolerance = 0;
    solver_.options.cost_threshold = 0;
    Variables variables = Variables::Zero(task_.size);
    solver_.Solve(Function{task_, solver_.options.max_num_iterations}, &variables);
  }

 private:
  using Variables = Eigen::Matrix<double, Size, 1>;
  using Cholesky = SmallCholesky<Lanes>;
  static constexpr bool is_fixed = Size != Eigen::Dynamic;
  static constexpr int stride = is_fixed ? Cholesky::stride_for(Size) : Size;

  // NOLINTBEGIN(readability-identifier-naming): the names that TinySolver asks for
  struct Function {
    using Scalar = double;
    enum { NUM_RESIDUALS = Size, NUM_PARAMETERS = Size };

    [[nodiscard]] int NumResiduals() const { return task.size; }
    [[nodiscard]] int NumParameters() const { return task.size; }

    bool operator()(const double* variables, double* residuals, double* jacobian) const {
      const bool goes_on =
          step_limit > 0 &&
          (jacobian == nullptr ? task.try_step(task.context, variables, residuals)
                               : task.linearize(task.context, residuals, jacobian));
      step_limit = goes_on ? step_limit : 0;
      return goes_on;
    }

    const TinyTask& task;
    int& step_limit;
  };
  // NOLINTEND(readability-identifier-naming)

  /// Eigen's own decompositions take several times as long at these sizes.
  class NormalSolver {
   public:
    void compute(const Eigen::Matrix<double, Size, Size>& matrix) {
      if (!has_room_) {
        has_room_ = true;
        bordered_.setZero(Cholesky::stride_for(matrix.rows()), matrix.cols());
        work_.setZero(bordered_.rows(), matrix.cols() + 1);
      }
      bordered_.template topRows<Size>(matrix.rows()) = matrix;
    }

    /// Once for each matrix.
    auto solve(const Variables& right_side) {
      const Eigen::Index size = right_side.size();
      bordered_.row(size) = right_side.transpose();
      Cholesky::solve(bordered_.data(), size, work_.data());
      return work_.col(size).template head<Size>(size);
    }

   private:
    Eigen::Matrix<double, stride, Size> bordered_;
    Eigen::Matrix<double, stride, is_fixed ? Size + 1 : Size> work_;
    bool has_room_ = false;
  };

  const TinyTask& task_;
  ceres::TinySolver<Function, NormalSolver> solver_;
};

/// Most cold starts are one second-order equation on one panel. With that size a constant, a run
/// needs no allocation.
template <int Lanes>
void run_with_lanes(const TinyTask& task) {
  constexpr int usual_size = panel_nodes + 2;
  if (task.size == usual_size) {
    TinyRun<Lanes, usual_size>(task).run();
  } else {
    TinyRun<Lanes, Eigen::Dynamic>(task).run();
  }
}

}  // namespace tiba::detail
