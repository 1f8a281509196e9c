#include "descent/least_squares.hpp"

#include <ceres/iteration_callback.h>
#include <ceres/problem.h>
#include <ceres/solver.h>

#include "descent/tiny_descent.hpp"
#include "numeric/tiny_task.hpp"

namespace tiba::detail {
namespace {

/// Up to this size, dense normal equations are faster than sparse ones.
constexpr int most_dense_by_choice = 60;

/// A sparse step's work for each unknown grows as this power of the number that it is joined to.
constexpr double sparse_work_power = 1.3;
/// In evaluations of a panel: what a step costs for each sparse panel of one unknown, and how many
/// operations of a dense one make up such an evaluation.
constexpr double sparse_step_work = 20;
constexpr double operations_per_work = 8e3;

class Callback final : public ceres::IterationCallback {
 public:
  Callback(const ScaledSystem& system, Monitor& monitor) : system_(system), monitor_(monitor) {}

  ceres::CallbackReturnType operator()(const ceres::IterationSummary& step) override {
    bool goes_on = true;
    if (step.iteration > 0) {
      goes_on = step.step_is_successful
                    ? monitor_.accept(system_.dofs(), std::sqrt(step.cost / cost_))
                    : monitor_.reject();
    }
    cost_ = step.step_is_successful ? step.cost : cost_;
    return goes_on && step.step_is_valid ? ceres::SOLVER_CONTINUE
                                         : ceres::SOLVER_TERMINATE_SUCCESSFULLY;
  }

 private:
  const ScaledSystem& system_;
  Monitor& monitor_;
  double cost_ = 0;
};

/// The normal equations lose digits of each step, but the next step makes them up, and they cost
/// half as much as QR.
ceres::Solver::Options solver_options(bool dense, double radius, int max_steps) {
  ceres::Solver::Options options;
  options.linear_solver_type = dense ? ceres::DENSE_NORMAL_CHOLESKY : ceres::SPARSE_NORMAL_CHOLESKY;
  if (ceres::IsSparseLinearAlgebraLibraryTypeAvailable(ceres::EIGEN_SPARSE)) {
    options.sparse_linear_algebra_library_type = ceres::EIGEN_SPARSE;
  }
  options.initial_trust_region_radius = radius;
  options.max_trust_region_radius = widest_radius;
  options.max_lm_diagonal = std::numeric_limits<double>::max();
  options.jacobi_scaling = false;
  options.max_num_iterations = max_steps;
  options.function_tolerance = least_progress;
  options.gradient_tolerance = 0;
  options.parameter_tolerance = 0;
  options.logging_type = ceres::SILENT;
  return options;
}

void descend_with_general_solver(ScaledSystem& system, Monitor& monitor, bool dense,
                                 int max_steps) {
  ceres::Problem::Options setup;
  setup.cost_function_ownership = ceres::DO_NOT_TAKE_OWNERSHIP;
  setup.disable_all_safety_checks = true;
  setup.evaluation_callback = &system;
  ceres::Problem least_squares(setup);
  system.add_to(least_squares);
  Callback callback(system, monitor);
  ceres::Solver::Options settings = solver_options(dense, monitor.first_radius(), max_steps);
  settings.callbacks.push_back(&callback);
  ceres::Solver::Summary summary;
  ceres::Solve(settings, &least_squares, &summary);
}

double step_work(const System& system, bool dense) {
  const Layout& layout = system.layout();
  // Between panels, the elimination joins each unknown to all the others.
  const double joined =
      system.grid.cell_count() > 1
          ? layout.unknowns
          : std::min<double>(layout.unknowns, 1.0 * layout.places() / layout.unknowns);
  return dense ? integer_power(system.size(), 3) / operations_per_work
               : sparse_step_work * system.grid.cell_count() * layout.unknowns *
                     std::pow(joined, sparse_work_power);
}

}  // namespace

Descended minimise_residual(FiniteProblem& problem, Iterate& iterate, DescentOptions options) {
  const int size = iterate.system.size();
  const bool is_tiny = options.stride == Stride::bold && size <= most_tiny_variables;
  const bool dense = is_tiny || iterate.layout().has_integrals || iterate.grid().is_uniform() ||
                     size <= most_dense_by_choice;
  double residual = unbounded;
  const double work = step_work(iterate.system, dense);
  const int max_steps =
      static_cast<int>(std::clamp<double>(options.max_work / work, 0, options.max_steps));
  Halt halt = Halt::stale;
  for (int steps = 0; halt == Halt::stale && steps < max_steps;) {
    if (!std::exchange(options.is_evaluated, false) && iterate.evaluate(problem, &iterate.dofs)) {
      return {};
    }
    iterate.measure();
    ScaledSystem system(problem, iterate, dense);
    residual = system.first_residual();
    if (residual <= rounding_residual || std::isinf(residual)) {
      return {residual};
    }
    Monitor monitor(problem.effort, iterate, residual, options);
    if (is_tiny) {
      descend_with_tiny_solver(system, monitor, max_steps - steps);
    } else {
      descend_with_general_solver(system, monitor, dense, max_steps - steps);
    }
    iterate.dofs = monitor.accepted();
    problem.effort.work += (1 + monitor.steps) * work;
    steps += monitor.steps;
    halt = monitor.halt;
    residual = monitor.residual;
    options.ends_at_bad_start = false;
  }
  return {residual, halt};
}

}  // namespace tiba::detail
