#include "march/restart.hpp"

namespace tiba::detail {
namespace {

void prepare_nothing(const void* /*expression*/, const Batch& /*batch*/) {}

/// The one input, less the number that `expression` points to, if any.
void evaluate_difference(const void* expression, const Batch& batch) {
  const double pinned = expression != nullptr ? *static_cast<const double*>(expression) : 0.0;
  for (int i = 0; i < batch.count; ++i) {
    batch.values[i] = batch.inputs[0][i] - pinned;
    batch.partials[0][i] = 1;
  }
}

int add_kernel(Program& program, const Input& input, const double* pinned) {
  program.kernels.push_back({.expression = pinned,
                             .prepare = prepare_nothing,
                             .evaluate = evaluate_difference,
                             .first_input = count(program.inputs),
                             .input_count = 1,
                             .is_symbol = pinned == nullptr});
  program.inputs.push_back(input);
  return count(program.kernels) - 1;
}

}  // namespace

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
      const int state = add_kernel(model_.program, {.name = unknown.name, .order = order}, nullptr);
      // A point outside a grid stands for its nearest end.
      add_condition(
          {.role = Role::point, .name = {}, .operand = state, .from = -direction * unbounded});
    }
  }
  for (const Symbol& parameter : model_.parameters) {
    add_condition({.role = Role::parameter, .name = parameter.name});
  }
  layout_ = std::make_unique<Layout>(model_, false, problem.seams);
}

void Restart::add_condition(const Input& pinned) {
  model_.conditions.push_back(add_kernel(model_.program, pinned, &pinned_.emplace_back()));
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
