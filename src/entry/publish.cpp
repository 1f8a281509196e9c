#include "entry/publish.hpp"

#include "result/access.hpp"

namespace tiba::detail {

Solution make_solution(const Model& model, const Effort& effort, Outcome outcome) {
  Report report{.status = outcome.status,
                .path = model.linear ? Path::direct : Path::ceres,
                .error_estimate = outcome.error,
                .unknowns = outcome.unknowns,
                .panels = outcome.panels,
                .iterations = effort.iterations,
                .continuation_steps = effort.continuation_steps,
                .message = std::move(outcome.message),
                .ceres_iterations = effort.ceres_iterations};
  if (outcome.profile.unknowns.empty()) {
    return Access::solution(nullptr, std::move(report));
  }
  auto answer = make_answer(model, std::move(outcome.profile), outcome.error);
  for (Profile& homogeneous : outcome.null_space) {
    Report own = report;
    own.status = Status::solved;
    own.message = "a solution of the homogeneous problem";
    answer->null_space.push_back(
        Access::solution(make_answer(model, std::move(homogeneous), outcome.error), own));
  }
  return Access::solution(std::move(answer), std::move(report));
}

Eigenpair make_eigenpair(const Model& model, Mode mode) {
  // The error in the report is the eigenvalue's, which is usually far below the mode's.
  const double accuracy = tolerance_of(model) / mode_margin;
  auto answer = make_answer(model, std::move(mode.real.profile), accuracy);
  if (!mode.imaginary.unknowns.empty()) {
    answer->imaginary_part = make_answer(model, std::move(mode.imaginary), accuracy);
  }
  return {mode.value, Access::solution(std::move(answer), {.status = mode.real.status,
                                                           .error_estimate = mode.real.error,
                                                           .unknowns = mode.real.unknowns,
                                                           .panels = mode.real.panels,
                                                           .message = mode.real.message})};
}

}  // namespace tiba::detail
