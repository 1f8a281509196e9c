#include "entry/one_solution.hpp"

#include "ends/placing.hpp"
#include "ends/solve_for_ends.hpp"
#include "entry/capacity.hpp"
#include "entry/publish.hpp"
#include "entry/validate.hpp"
#include "infinite/solve_to_infinity.hpp"
#include "infinite/truncation.hpp"
#include "nonlinear/guesses.hpp"
#include "paper/uniform_solve.hpp"
#include "step/size_limits.hpp"

namespace tiba::detail {

Model warm_started(Model model, const Solution& earlier) {
  model.guesses.clear();
  model.earlier = &earlier;
  return model;
}

Effort effort_for_a_try(const Model& model, double usual_work) {
  constexpr double usual_solves = 4;
  return {.work = std::max(0.0, work_limit(model) - work_for_a_try - usual_solves * usual_work)};
}

Outcome outcome_along(const SolverPath& path, Model& model, Effort& effort) {
  if (std::optional<Outcome> refused = admit(model)) {
    return *std::move(refused);
  }
  if (has_unknown_end(model)) {
    return solve_for_ends(model, effort);
  }
  if (!is_finite(model.interval)) {
    return solve_to_infinity(model, effort, path);
  }
  FiniteProblem problem(model, model.interval, effort);
  return model.grid ? solve_on_uniform_grid(problem, path) : path.on_panels(problem, nullptr);
}

Solution solution_along(const SolverPath& path, Model& model, Effort& effort) {
  validate_for_solve(model);
  const auto publish = [&](Outcome&& outcome) {
    note_collapse(model, outcome);
    return make_solution(model, effort, std::move(outcome));
  };
  return within_memory([&] { return publish(outcome_along(path, model, effort)); }, publish);
}

}  // namespace tiba::detail
