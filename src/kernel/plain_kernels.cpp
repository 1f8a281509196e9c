#include "kernel/plain_kernels.hpp"

#include <algorithm>

namespace tiba::detail {
namespace {

/// The one input, less the number that `expression` points to, if any.
void evaluate_pinning(const void* expression, const Batch& batch) {
  const double pinned = expression != nullptr ? *static_cast<const double*>(expression) : 0.0;
  for (int i = 0; i < batch.count; ++i) {
    batch.values[i] = batch.inputs[0][i] - pinned;
    batch.partials[0][i] = 1;
  }
}

void evaluate_difference(const void* /*expression*/, const Batch& batch) {
  for (int i = 0; i < batch.count; ++i) {
    batch.values[i] = batch.inputs[0][i] - batch.inputs[1][i];
    batch.partials[0][i] = 1;
    batch.partials[1][i] = -1;
  }
}

void evaluate_constant(const void* expression, const Batch& batch) {
  std::fill_n(batch.values, batch.count, *static_cast<const double*>(expression));
}

}  // namespace

void prepare_nothing(const void* /*expression*/, const Batch& /*batch*/) {}

int add_pinning(Program& program, const Input& input, const double* pinned) {
  return program.add({.expression = pinned,
                      .prepare = prepare_nothing,
                      .evaluate = evaluate_pinning,
                      .is_symbol = pinned == nullptr},
                     {&input, 1});
}

Input point_value(Program& program, const Symbol& unknown, int order, double at, Side side) {
  const int symbol =
      add_pinning(program, {.name = unknown.name, .order = order, .part = unknown.part}, nullptr);
  return {.role = Role::point, .name = {}, .operand = symbol, .side = side, .from = at};
}

int add_jump(Program& program, const Symbol& unknown, int order, double at) {
  const std::array sides{point_value(program, unknown, order, at, Side::right),
                         point_value(program, unknown, order, at, Side::left)};
  return program.add({.prepare = prepare_nothing, .evaluate = evaluate_difference}, sides);
}

int add_constant(Program& program, double value) {
  return program.add({.expression = &program.keep(value),
                      .prepare = prepare_nothing,
                      .evaluate = evaluate_constant},
                     {});
}

}  // namespace tiba::detail
