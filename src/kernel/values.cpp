#include "kernel/values.hpp"

namespace tiba::detail {

void kernel_values(const Kernel& kernel, std::span<const double> x, std::span<const double> t,
                   const double* const* inputs, double* out) {
  const std::size_t size = x.size();
  Small<double, 256> storage((kernel.knowns + 2) * size, boost::container::default_init);
  double* const offsets = storage.data();
  std::transform(t.begin(), t.end(), x.begin(), offsets,
                 [](double at_t, double at_x) { return at_x - at_t; });
  const Small<double*> discarded(kernel.input_count, offsets + size);
  const Batch batch{.count = count(x),
                    .x = x.data(),
                    .t = t.data(),
                    .offset = offsets,
                    .knowns = offsets + 2 * size,
                    .inputs = inputs,
                    .values = out,
                    .partials = discarded.data(),
                    .ignores_partials = true};
  kernel.prepare(kernel.expression, batch);
  kernel.evaluate(kernel.expression, batch);
}

Vector kernel_values(const Kernel& kernel, std::span<const double> x, std::span<const double> t,
                     const std::vector<Vector>& inputs) {
  Small<const double*> rows;
  for (const Vector& input : inputs) {
    rows.push_back(input.data());
  }
  Vector values(x.size());
  kernel_values(kernel, x, t, rows.data(), values.data());
  return values;
}

std::vector<Vector> kernel_partials(const Kernel& kernel, std::span<const double> x,
                                    const std::vector<Vector>& inputs) {
  std::vector<Vector> partials(inputs.size(), Vector(x.size()));
  Small<const double*> input_rows;
  Small<double*> partial_rows;
  for (int i = 0; i < count(inputs); ++i) {
    input_rows.push_back(inputs[i].data());
    partial_rows.push_back(partials[i].data());
  }
  Vector storage((kernel.knowns + 1) * x.size());
  const Batch batch{.count = count(x),
                    .x = x.data(),
                    .knowns = storage.data() + x.size(),
                    .inputs = input_rows.data(),
                    .values = storage.data(),
                    .partials = partial_rows.data()};
  kernel.prepare(kernel.expression, batch);
  kernel.evaluate(kernel.expression, batch);
  return partials;
}

}  // namespace tiba::detail
