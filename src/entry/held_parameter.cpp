#include "entry/held_parameter.hpp"

#include "entry/direct_path.hpp"
#include "entry/one_solution.hpp"
#include "kernel/plain_kernels.hpp"
#include "nonlinear/ceres_path.hpp"
#include "nonlinear/guesses.hpp"
#include "result/access.hpp"
#include "verdict/settling.hpp"

namespace tiba::detail {
namespace {

/// In evaluations of a panel: ample for a warm start, even with many truncations.
constexpr double work_of_a_point = 2e4;

std::string_view varied_name(const Model& model) {
  return model.variation.value_or(Variation{}).name;
}

}  // namespace

Outcome solve_with_parameter_held(Model model, const double& value, Effort& effort) {
  const std::string_view name = varied_name(model);
  model.conditions.push_back(
      add_pinning(model.program, {.role = Role::parameter, .name = name}, &value));
  Outcome outcome = outcome_along(model.linear ? direct_path : ceres_path, model, effort);
  note_collapse(model, outcome);
  if (outcome.status == Status::solved) {
    outcome.profile.parameters[SymbolIndex(model.parameters)(name)] = value;
  }
  return outcome;
}

std::vector<Outcome> sensitivities_on_branch(const Model& model, const Outcome& point,
                                             PointKind kind) {
  const std::size_t givens = model.program.givens.size();
  if (givens == 0 || kind != PointKind::ordinary) {
    return {givens,
            {Status::inaccurate, kind == PointKind::fold ? "at a fold there is none"
                                                         : "at a branch point there is none"}};
  }
  const Solution start =
      Access::solution(std::make_shared<const Answer>(model, point.profile), {Status::solved});
  Model again = warm_started(model, start);
  again.on_progress = nullptr;
  Effort effort = effort_for_a_try(again, work_of_a_point);
  const double value = point.profile.parameters[SymbolIndex(model.parameters)(varied_name(model))];
  Outcome held = solve_with_parameter_held(std::move(again), value, effort);
  if (held.status != Status::solved ||
      !(change_between(held, point) <= 2 * promised_error * tolerance_of(model))) {
    return {givens,
            {Status::inaccurate,
             "it is too near a fold or a branch point, where there is none, to be found again "
             "with the varied parameter held"}};
  }
  return std::move(held.sensitivities);
}

}  // namespace tiba::detail
