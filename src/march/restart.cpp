#include "march/restart.hpp"

#include "kernel/plain_kernels.hpp"

namespace tiba::detail {

Restart::Restart(const FiniteProblem& problem, const std::vector<int>& conditions)
    : model_(problem.model) {
  model_.conditions = conditions;
  layout_ = std::make_unique<Layout>(model_, false, problem.seams);
}

Restart::Restart(const FiniteProblem& problem, const std::vector<int>& conditions, int direction)
    : model_(problem.model) {
  model_.conditions = conditions;
  pinned_.reserve(problem.layout.states + problem.layout.parameters);
  for (const Symbol& unknown : model_.unknowns) {
    for (int order = 0; order < unknown.order; ++order) {
      // A point outside a grid stands for its nearest end.
      add_condition(
          point_value(model_.program, unknown, order, -direction * unbounded, Side::both));
    }
  }
  for (const Symbol& parameter : model_.parameters) {
    add_condition({.role = Role::parameter, .name = parameter.name});
  }
  layout_ = std::make_unique<Layout>(model_, false, problem.seams);
}

void Restart::add_condition(const Input& pinned) {
  model_.conditions.push_back(add_pinning(model_.program, pinned, &pinned_.emplace_back()));
}

void Restart::pin(std::span<const double> slots, std::span<const double> parameters) {
  auto next = pinned_.begin();
  for (int index = 0; index < count(slots); ++index) {
    if (layout_->slots[index].depth > 0) {
      *next++ = slots[index];
    }
  }
  std::copy(parameters.begin(), parameters.end(), next);
}

}  // namespace tiba::detail
