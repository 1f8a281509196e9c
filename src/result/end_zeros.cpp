#include "result/end_zeros.hpp"

namespace tiba::detail {
namespace {

/// Whether a kernel of one input vanishes with it.
bool vanishes_at_zero(const Kernel& kernel) {
  const double zero = 0;
  const double* const input = &zero;
  double value = 0;
  double partial = 0;
  double* const partials = &partial;
  kernel.evaluate(
      kernel.expression,
      {.count = 1, .x = &zero, .inputs = &input, .values = &value, .partials = &partials});
  return value == 0;
}

void enforce_zero(Curve& curve, double at) {
  const Mesh& mesh = *curve.mesh;
  if (at != mesh.edges.front() && at != mesh.edges.back()) {
    return;
  }
  const double place = at == mesh.edges.front() ? -1 : 1;
  double* const series = &curve.coefficients[mesh.locate(at) * series_terms];
  const double miss = sum_series(series, place);
  if (std::abs(miss) > series_terms * epsilon * largest(series, series_terms) &&
      std::abs(miss) < series_accuracy * largest(curve.coefficients)) {
    series[0] -= miss / 2;
    series[1] -= place * miss / 2;
  }
}

}  // namespace

void enforce_end_zeros(const Model& model, const Profile& profile) {
  const Program& program = model.program;
  for (const int index : model.conditions) {
    const Kernel& condition = program.kernels[index];
    if (condition.input_count != 1 || condition.knowns > 0 ||
        program.inputs[condition.first_input].role != Role::point) {
      continue;
    }
    const Input& point = program.inputs[condition.first_input];
    const Kernel& operand = program.kernels[point.operand];
    if (!operand.is_symbol || !vanishes_at_zero(condition)) {
      continue;
    }
    const Input& symbol = program.inputs[operand.first_input];
    const auto unknown =
        std::find_if(model.unknowns.begin(), model.unknowns.end(),
                     [&symbol](const Symbol& each) { return each.name == symbol.name; });
    Curve* curve = unknown == model.unknowns.end()
                       ? nullptr
                       : profile.unknowns[unknown - model.unknowns.begin()].get();
    for (int order = 0; order < symbol.order && curve != nullptr; ++order) {
      curve = curve->slope.get();
    }
    if (curve != nullptr) {
      enforce_zero(*curve, point.from);
    }
  }
}

}  // namespace tiba::detail
