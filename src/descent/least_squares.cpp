#include "descent/least_squares.hpp"

#include <ceres/iteration_callback.h>
#include <ceres/problem.h>
#include <ceres/solver.h>

#include "descent/scaled_system.hpp"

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

// The radius is the inverse of the damping, relative to the diagonal of the normal equations.
/// This much damping outweighs their rounding. So Cholesky's method cannot fail, which Ceres would
/// report on the terminal.
constexpr double widest_radius = 1e11;
/// The first radius, times the residual.
constexpr double bold_radius = 1e8;
constexpr double cautious_radius = 100;

/// A step that lowers the cost by less than this share is creeping towards a local minimum.
constexpr double least_progress = 1e-2;
/// So are so many bold steps that gain less than this on the residual.
constexpr int patient_steps = 6;
constexpr double least_gain = 2;
/// A residual of a few roundings cannot be lowered.
constexpr double rounding_residual = 1e-15;
/// Ceres keeps its scaling and widens its radius slowly. So it starts afresh once an unknown has
/// grown or shrunk by this factor, or the residual has fallen by that one under cautious damping.
constexpr double stale_scale = 100;
constexpr double stale_damping = 30;

/// Why a run of Ceres ended.
enum class Halt { stalled, stale, converged };

class Monitor final : public ceres::IterationCallback {
 public:
  Monitor(Effort& effort, const Iterate& iterate, const ScaledSystem& system,
          const DescentOptions& options)
      : residual(system.first_residual()),
        effort_(effort),
        iterate_(iterate),
        system_(system),
        options_(options),
        accepted_(iterate.dofs) {}

  ceres::CallbackReturnType operator()(const ceres::IterationSummary& step) override {
    if (step.iteration > 0) {
      ++steps;
      ++effort_.iterations;
      ++effort_.ceres_iterations;
    }
    if (step.iteration > 0 && step.step_is_successful) {
      halt = after_success(std::sqrt(step.cost / cost_));
    }
    cost_ = step.step_is_successful ? step.cost : cost_;
    if (steps % patient_steps == 0 && options_.stride == Stride::bold &&
        std::exchange(earlier_residual_, residual) < least_gain * residual) {
      return ceres::SOLVER_TERMINATE_SUCCESSFULLY;
    }
    return step.step_is_valid && halt == Halt::stalled ? ceres::SOLVER_CONTINUE
                                                       : ceres::SOLVER_TERMINATE_SUCCESSFULLY;
  }

  /// The dofs after the last step that Ceres accepted.
  [[nodiscard]] const Vector& accepted() const { return accepted_; }

  Halt halt = Halt::stalled;
  int steps = 0;
  double residual;

 private:
  /// The next step would be shorter than this one as the residual is lower.
  Halt after_success(double contraction) {
    residual *= contraction;
    Vector step = std::exchange(accepted_, system_.dofs());
    add_scaled(step, -1, accepted_);
    const Scales sizes = magnitudes(iterate_.grid(), accepted_);
    for (int j = 0; j < count(sizes); ++j) {
      const double growth = sizes[j] / iterate_.scales[j];
      if (growth > stale_scale ||
          (growth * stale_scale < 1 && sizes[j] > 0 && !iterate_.vanishes[j])) {
        return Halt::stale;
      }
    }
    if (residual <= rounding_residual ||
        std::max(residual, iterate_.norm(step) * contraction) <= options_.target) {
      return Halt::converged;
    }
    return options_.stride == Stride::cautious &&
                   residual * stale_damping < system_.first_residual()
               ? Halt::stale
               : Halt::stalled;
  }

  Effort& effort_;
  const Iterate& iterate_;
  const ScaledSystem& system_;
  const DescentOptions& options_;
  Vector accepted_;
  double cost_ = 0;
  double earlier_residual_ = unbounded;
};

/// The normal equations lose digits of each step, but the next step makes them up, and they cost
/// half as much as QR.
ceres::Solver::Options solver_options(bool dense, double radius, int max_steps) {
  ceres::Solver::Options options;
  options.linear_solver_type = dense ? ceres::DENSE_NORMAL_CHOLESKY : ceres::SPARSE_NORMAL_CHOLESKY;
  if (ceres::IsSparseLinearAlgebraLibraryTypeAvailable(ceres::EIGEN_SPARSE)) {
    options.sparse_linear_algebra_library_type = ceres::EIGEN_SPARSE;
  }
  options.initial_trust_region_radius = std::clamp(radius, 1.0, widest_radius);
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

double minimise_residual(FiniteProblem& problem, Iterate& iterate, const DescentOptions& options) {
  const int size = iterate.system.size();
  const bool dense =
      iterate.layout().has_integrals || iterate.grid().is_uniform() || size <= most_dense_by_choice;
  double residual = unbounded;
  const double work = step_work(iterate.system, dense);
  const int max_steps =
      static_cast<int>(std::clamp<double>(options.max_work / work, 0, options.max_steps));
  Halt halt = Halt::stale;
  for (int steps = 0; halt == Halt::stale && steps < max_steps;) {
    if (iterate.evaluate(problem, &iterate.dofs)) {
      return unbounded;
    }
    iterate.measure();
    ScaledSystem system(problem, iterate, dense);
    residual = system.first_residual();
    if (residual <= rounding_residual || std::isinf(residual)) {
      return residual;
    }
    ceres::Problem::Options setup;
    setup.cost_function_ownership = ceres::DO_NOT_TAKE_OWNERSHIP;
    setup.disable_all_safety_checks = true;
    setup.evaluation_callback = &system;
    ceres::Problem least_squares(setup);
    system.add_to(least_squares);

    Monitor monitor(problem.effort, iterate, system, options);
    const double radius = options.stride == Stride::bold ? bold_radius : cautious_radius;
    ceres::Solver::Options settings =
        solver_options(dense, radius / std::min(1.0, residual), max_steps - steps);
    settings.callbacks.push_back(&monitor);
    ceres::Solver::Summary summary;
    ceres::Solve(settings, &least_squares, &summary);
    iterate.dofs = monitor.accepted();
    problem.effort.work += (1 + monitor.steps) * work;
    steps += monitor.steps;
    halt = monitor.halt;
    residual = monitor.residual;
  }
  return residual;
}

}  // namespace tiba::detail
