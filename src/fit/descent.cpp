#include "fit/descent.hpp"

#include <ceres/cost_function.h>
#include <ceres/iteration_callback.h>
#include <ceres/problem.h>
#include <ceres/solver.h>

namespace tiba::detail {
namespace {

/// The radius is the inverse of the damping, relative to the diagonal of the normal equations. The
/// first step is nearly that of Gauss and Newton, and the last may be exactly so. The narrowest
/// leaves a step of a few roundings.
constexpr double first_radius = 1e4;
constexpr double widest_radius = 1e24;
constexpr double narrowest_radius = 1e-14;
/// Keeps the damping of a column of zeros from being zero too.
constexpr double least_diagonal = 1e-100;
/// A wary step changes a parameter by at most this share of itself, unless it started at zero.
constexpr double wary_share = 0.5;

/// A power of two, so that the bounds scale exactly.
double unit_near(double size) {
  return size > 0 && std::isfinite(size) ? std::ldexp(1.0, std::ilogb(size)) : 1.0;
}

/// The data reach Ceres as one row for each parameter, and one for the rest of the misfit. Its
/// variables and residuals are in units that make them about 1.
class Misfit final : public ceres::CostFunction, public ceres::IterationCallback {
 public:
  Misfit(const Landscape& landscape, const Goal& is_done, Descent& descent, Gait gait)
      : landscape_(landscape),
        is_done_(is_done),
        descent_(descent),
        misfit_unit_(unit_near(descent.best.misfit())) {
    for (int k = 0; k < descent.best.size(); ++k) {
      const double size = std::abs(descent.best.values[k]);
      is_reined_.push_back(gait == Gait::wary && size > 0);
      units.push_back(unit_near(is_reined_[k] ? size : misfit_unit_ / descent.best.full_norms[k]));
    }
    set_num_residuals(count(units) + 1);
    mutable_parameter_block_sizes()->push_back(count(units));
  }

  bool Evaluate(const double* const* variables, double* residuals,
                double** jacobians) const override {
    const int size = count(units);
    Vector values(size);
    std::transform(units.begin(), units.end(), variables[0], values.begin(), std::multiplies{});
    if (is_too_far(values)) {
      return false;
    }
    const Trial& trial = trial_at(std::move(values));
    if (!trial.failure.empty()) {
      return false;
    }
    const Determination reduced = landscape_.freedom_at(trial);
    for (int row = 0; row < size; ++row) {
      residuals[row] = reduced.residual(row) / misfit_unit_;
    }
    const double whole = trial.misfit() / misfit_unit_;
    const double removable = reduced.removable() / misfit_unit_;
    residuals[size] = std::sqrt(std::max(0.0, (whole - removable) * (whole + removable)));
    for (int k = 0; jacobians != nullptr && k < (size + 1) * size; ++k) {
      jacobians[0][k] = reduced.slope(k / size, k % size) * units[k % size] / misfit_unit_;
    }
    return true;
  }

  ceres::CallbackReturnType operator()(const ceres::IterationSummary& step) override {
    if (step.iteration > 0) {
      ++descent_.steps;
      if (step.step_is_successful && latest_ && latest_->failure.empty()) {
        descent_.best = *latest_;
        descent_.last_failure = std::exchange(recent_failure_, std::nullopt);
      }
    }
    return step.step_is_valid || step.iteration == 0
               ? (is_done_(descent_.best) ? ceres::SOLVER_TERMINATE_SUCCESSFULLY
                                          : ceres::SOLVER_CONTINUE)
               : ceres::SOLVER_TERMINATE_SUCCESSFULLY;
  }

  Vector units;

 private:
  [[nodiscard]] bool is_too_far(const Vector& values) const {
    for (int k = 0; k < count(values); ++k) {
      const double before = descent_.best.values[k];
      if (is_reined_[k] && std::abs(values[k] - before) > wary_share * std::abs(before)) {
        return true;
      }
    }
    return false;
  }

  const Trial& trial_at(Vector values) const {
    if (values == descent_.best.values) {
      return descent_.best;
    }
    if (!latest_ || values != latest_->values) {
      latest_ = landscape_.try_at(std::move(values), descent_.best);
      if (!latest_->failure.empty()) {
        descent_.last_failure = recent_failure_ = latest_;
      }
    }
    return *latest_;
  }

  const Landscape& landscape_;
  const Goal& is_done_;
  Descent& descent_;
  double misfit_unit_;
  std::vector<bool> is_reined_;
  mutable std::optional<Trial> latest_;
  mutable std::optional<Trial> recent_failure_;  // since the last step that succeeded
};

/// The goal decides when to stop, so Ceres's own tests are off. So is its line search at
/// bounds, which would log a trial that fails.
ceres::Solver::Options fit_options(int most_steps, Gait gait) {
  ceres::Solver::Options options;
  options.linear_solver_type = ceres::DENSE_QR;
  options.initial_trust_region_radius = gait == Gait::wary ? 1 : first_radius;
  options.max_trust_region_radius = widest_radius;
  options.min_trust_region_radius = narrowest_radius;
  options.min_lm_diagonal = gait == Gait::wary ? 1 : least_diagonal;
  options.max_lm_diagonal = gait == Gait::wary ? 1 : std::numeric_limits<double>::max();
  options.jacobi_scaling = false;
  options.max_num_line_search_step_size_iterations = 0;
  options.max_num_iterations = most_steps;
  options.function_tolerance = 0;
  options.gradient_tolerance = 0;
  options.parameter_tolerance = 0;
  options.logging_type = ceres::SILENT;
  return options;
}

}  // namespace

Descent descend(const Landscape& landscape, const Goal& is_done, Trial start, int most_steps,
                Gait gait) {
  Descent descent{std::move(start)};
  Misfit misfit(landscape, is_done, descent, gait);
  Vector variables = descent.best.values;
  ceres::Problem::Options setup;
  setup.cost_function_ownership = ceres::DO_NOT_TAKE_OWNERSHIP;
  ceres::Problem least_squares(setup);
  least_squares.AddResidualBlock(&misfit, nullptr, variables.data());
  for (int k = 0; k < count(variables); ++k) {
    variables[k] /= misfit.units[k];
    if (std::isfinite(landscape.lows[k])) {
      least_squares.SetParameterLowerBound(variables.data(), k,
                                           landscape.lows[k] / misfit.units[k]);
    }
    if (std::isfinite(landscape.highs[k])) {
      least_squares.SetParameterUpperBound(variables.data(), k,
                                           landscape.highs[k] / misfit.units[k]);
    }
  }
  ceres::Solver::Options options = fit_options(most_steps, gait);
  options.callbacks.push_back(&misfit);
  ceres::Solver::Summary summary;
  ceres::Solve(options, &least_squares, &summary);
  return descent;
}

}  // namespace tiba::detail
