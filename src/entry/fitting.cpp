#include "tiba/fitting.hpp"

#include "ends/placing.hpp"
#include "entry/direct_path.hpp"
#include "entry/one_solution.hpp"
#include "entry/validate.hpp"
#include "fit/data.hpp"
#include "fit/fitter.hpp"
#include "nonlinear/ceres_path.hpp"
#include "result/access.hpp"
#include "step/size_limits.hpp"

namespace tiba::detail {
namespace {

/// Unless the user has set a limit, a trial may take this many times the unknowns of the start, and
/// some. One that needs more has as a rule run off.
constexpr double trial_growth = 64;
constexpr double spare_trial_unknowns = 2e4;
/// A solve near the default limit takes seconds, as a dense one soon is. So trials keep to this
/// share of it, unless they then could not grow by the factor.
constexpr double trial_share_of_limit = 0.125;
constexpr double least_trial_growth = 4;

/// The point of a measurement such as y(2) is not among its data.
void require_numbers_defined(const std::vector<Observable>& observables, const Solution& first) {
  for (const Observable& observable : observables) {
    Witness witness;  // NOLINT(misc-const-correctness): written through Witness::current
    try {
      if (!observable.data->xs) {
        observable.value(first);
      }
    } catch (const std::domain_error& error) {
      if (witness.user_threw) {
        throw;
      }
      reject(entry_text(observable, 0) + " has no value at the start: " + reason_in(error));
    }
  }
}

void require_data_inside(const std::vector<Observable>& observables, const Mesh& mesh,
                         const char* advice) {
  if (const std::optional<std::string> outside = point_outside(observables, mesh)) {
    reject(*outside + advice);
  }
}

}  // namespace

Fit fit_task(const FitTask& task) {
  const Model model = task.model_at({});
  validate_for_solve(model);
  const std::span<const GivenParameter> givens = model.program.givens;
  validate_estimates(givens);
  validate_data(task.observables,
                static_cast<int>(std::count_if(givens.begin(), givens.end(), [](const auto& given) {
                  return given.is_estimated;
                })));
  if (!has_unknown_end(model)) {
    require_data_inside(task.observables, {{model.interval.from, model.interval.to}, {}, {}}, "");
  }

  bool stopped = false;
  const auto solve = [&stopped](Model at, Effort& effort) {
    Solution solution = solution_along(at.linear ? direct_path : ceres_path, at, effort);
    stopped = stopped || effort.stopped;
    return solution;
  };
  Effort first_effort;
  Solution first = solve(model, first_effort);
  if (first && has_unknown_end(model)) {
    require_data_inside(task.observables, *Access::answer(first).profile.unknowns.front()->mesh,
                        " that the starting values give; start from others");
  }
  if (first) {
    require_numbers_defined(task.observables, first);
  }
  const auto first_size = static_cast<double>(first.report().unknowns);
  const double most_unknowns =
      std::min(trial_growth * first_size + spare_trial_unknowns,
               std::max(least_trial_growth * first_size, trial_share_of_limit * size_limit(model)));
  const auto solve_trial = [&](const Vector& values, const Solution& earlier, double tolerance) {
    Model trial = warm_started(task.model_at(values), earlier);
    trial.tolerance = tolerance;
    trial.max_unknowns = model.max_unknowns.value_or(std::min(most_unknowns, size_limit(model)));
    Effort effort = effort_for_a_try(trial, first_effort.work);
    return solve(std::move(trial), effort);
  };
  return fit_from(model, task.observables, std::move(first), {solve_trial, stopped});
}

}  // namespace tiba::detail
