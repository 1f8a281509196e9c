#include "descent/tiny_descent.hpp"

#include <ceres/tiny_solver.h>

#include "numeric/cholesky.hpp"

namespace tiba::detail {
namespace {

// NOLINTBEGIN(readability-identifier-naming): the names that TinySolver asks for

/// Eigen's own decompositions take several times as long at these sizes.
class NormalSolver {
 public:
  void compute(const Eigen::MatrixXd& matrix) {
    factors_.factor(matrix.data(), static_cast<int>(matrix.rows()));
  }
  const Eigen::VectorXd& solve(const Eigen::VectorXd& right_side) {
    step_ = right_side;
    factors_.solve(step_.data());
    return step_;
  }

 private:
  Cholesky factors_;
  Eigen::VectorXd step_;
};

/// TinySolver has no callback. But it asks for a Jacobian only where it starts and where it has
/// accepted a step, and reads its options afresh after each call.
class Descent {
 public:
  struct Function {
    using Scalar = double;
    enum { NUM_RESIDUALS = Eigen::Dynamic, NUM_PARAMETERS = Eigen::Dynamic };

    [[nodiscard]] int NumResiduals() const { return descent.system_.size(); }
    [[nodiscard]] int NumParameters() const { return descent.system_.size(); }
    bool operator()(const double* changes, double* residuals, double* jacobian) const {
      return jacobian == nullptr ? descent.try_step(changes, residuals)
                                 : descent.linearize(residuals, jacobian);
    }

    Descent& descent;
  };
  // NOLINTEND(readability-identifier-naming)

  Descent(ScaledSystem& system, Monitor& monitor) : system_(system), monitor_(monitor) {}

  void run(int max_steps) {
    solver_.options = {.max_num_iterations = max_steps + 1,
                       .gradient_tolerance = 0,
                       .parameter_tolerance = 0,
                       .function_tolerance = 0,
                       .cost_threshold = 0,
                       .initial_trust_region_radius = monitor_.first_radius()};
    Eigen::VectorXd changes = Eigen::VectorXd::Zero(system_.size());
    solver_.Solve(Function{*this}, &changes);
  }

 private:
  bool try_step(const double* changes, double* residuals) {
    system_.move_to(changes);
    if (!system_.write_residuals({0, system_.size()}, residuals)) {
      std::fill_n(residuals, system_.size(), unbounded);
    }
    const double cost = dot(residuals, residuals, system_.size());
    const bool creeps = std::abs(cost - cost_) <= least_progress * cost_;
    if (creeps || !(cost < cost_ ? monitor_.accept(system_.dofs(), std::sqrt(cost / cost_))
                                 : monitor_.reject())) {
      solver_.options.max_num_iterations = 0;
    }
    return true;
  }

  bool linearize(double* residuals, double* jacobian) {
    if (solver_.options.max_num_iterations == 0) {
      return false;
    }
    system_.write_residuals({0, system_.size()}, residuals);
    system_.write_dense_jacobian(jacobian);
    cost_ = dot(residuals, residuals, system_.size());
    return true;
  }

  ScaledSystem& system_;
  Monitor& monitor_;
  ceres::TinySolver<Function, NormalSolver> solver_;
  double cost_ = 0;
};

}  // namespace

void descend_with_tiny_solver(ScaledSystem& system, Monitor& monitor, int max_steps) {
  Descent(system, monitor).run(max_steps);
}

}  // namespace tiba::detail
