#include "ends/mirror.hpp"

#include "curve/roots.hpp"
#include "kernel/incidence.hpp"

namespace tiba::detail {
namespace {

/// An input is tried at this and at its negative, while the others have the ordinary value.
constexpr double near_zero = 1e-30;
constexpr double ordinary_value = 0.5;

struct MirroredKernel {
  Kernel original;
  std::vector<int> mirrored;  // among its inputs
};

void prepare_mirrored(const void* expression, const Batch& batch) {
  const Kernel& original = static_cast<const MirroredKernel*>(expression)->original;
  original.prepare(original.expression, batch);
}

void evaluate_mirrored(const void* expression, const Batch& batch) {
  const auto& [original, mirrored] = *static_cast<const MirroredKernel*>(expression);
  Small<const double*> inputs(batch.inputs, batch.inputs + original.input_count);
  Vector rows(mirrored.size() * batch.count);
  double* row = rows.data();
  for (const int input : mirrored) {
    inputs[input] = row;
    row = std::transform(batch.inputs[input], batch.inputs[input] + batch.count, row,
                         [](double value) { return std::abs(value); });
  }
  Batch own = batch;
  own.inputs = inputs.data();
  original.evaluate(original.expression, own);
  for (const int input : mirrored) {
    for (int k = 0; k < batch.count && !batch.ignores_partials; ++k) {
      batch.partials[input][k] *= std::copysign(1.0, batch.inputs[input][k]);
    }
  }
}

/// Those of the values of unknowns that a kernel reads, below whose zero it gives NaN.
std::vector<int> one_sided_inputs(const Program& program, const Kernel& kernel, double at) {
  Vector arguments(kernel.input_count, ordinary_value);
  Vector knowns(kernel.knowns);
  Small<const double*> inputs;
  for (const double& argument : arguments) {
    inputs.push_back(&argument);
  }
  double value = 0;
  double unread_partial = 0;
  const Small<double*> partials(inputs.size(), &unread_partial);
  const Batch batch{.count = 1,
                    .x = &at,
                    .knowns = knowns.data(),
                    .inputs = inputs.data(),
                    .values = &value,
                    .partials = partials.data(),
                    .ignores_partials = true};
  kernel.prepare(kernel.expression, batch);
  const auto is_nan_with = [&](int input, double argument) {
    arguments[input] = argument;
    kernel.evaluate(kernel.expression, batch);
    arguments[input] = ordinary_value;
    return std::isnan(value);
  };
  std::vector<int> found;
  for (int i = 0; i < kernel.input_count; ++i) {
    const Input& input = program.inputs_of(kernel)[i];
    if (input.role == Role::unknown && input.order == 0 && is_nan_with(i, -near_zero) &&
        !is_nan_with(i, near_zero)) {
      found.push_back(i);
    }
  }
  return found;
}

}  // namespace

std::vector<int> mirror_at_zero(Model& model, double at) {
  Program& program = model.program;
  const SymbolIndex place_of(model.unknowns);
  std::vector<int> unknowns;
  std::vector<int> kernels = model.equations;
  for (const GivenPartial& partial : program.given_partials) {
    kernels.push_back(partial.kernel);
  }
  for (const int equation : kernels) {
    Kernel& kernel = program.kernels[equation];
    const std::vector<int> mirrored = one_sided_inputs(program, kernel, at);
    for (const int input : mirrored) {
      unknowns.push_back(place_of(program.inputs_of(kernel)[input].name));
    }
    if (!mirrored.empty()) {
      kernel.expression = &program.keep(MirroredKernel{kernel, mirrored});
      kernel.prepare = prepare_mirrored;
      kernel.evaluate = evaluate_mirrored;
      kernel.moving_corner = kernel.moving_feature = true;
    }
  }
  return unknowns;
}

bool stay_positive(const Profile& profile, const std::vector<int>& unknowns, double share) {
  return std::all_of(unknowns.begin(), unknowns.end(), [&](int j) {
    const Curve& curve = *profile.unknowns[j];
    const auto [at, side] = extreme_point(curve, -1);
    return value_at(curve, at, 0, side) >= -share * magnitude(curve);
  });
}

}  // namespace tiba::detail
