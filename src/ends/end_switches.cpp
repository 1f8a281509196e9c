#include "ends/end_switches.hpp"

#include "grid/survey.hpp"

namespace tiba::detail {

std::vector<int> end_switches(const Model& model) {
  std::vector<int> kernels;
  for (const int index : model.program.moving_switches) {
    const std::span<const Input> inputs = model.program.inputs_of(model.program.kernels[index]);
    if (std::all_of(inputs.begin(), inputs.end(), [&model](const Input& input) {
          return input.role == Role::parameter &&
                 (input.name == model.unknown_ends[0] || input.name == model.unknown_ends[1]);
        })) {
      kernels.push_back(index);
    }
  }
  return kernels;
}

Vector places_of_end_switches(const Model& placed, Interval searched) {
  std::array<Series24, 2> ends;
  ends[0].fill(placed.interval.from);
  ends[1].fill(placed.interval.to);
  Series24 unread_partials;
  Vector places;
  for (const int index : end_switches(placed)) {
    const Kernel& kernel = placed.program.kernels[index];
    Small<const double*> inputs;
    for (const Input& input : placed.program.inputs_of(kernel)) {
      inputs.push_back(ends[input.name == placed.unknown_ends[0] ? 0 : 1].data());
    }
    const Small<double*> partials(inputs.size(), unread_partials.data());
    Vector knowns(static_cast<std::size_t>(kernel.knowns) * series_terms);
    const auto switched = [&](const double* points, double* values) {
      const Batch batch{.count = series_terms,
                        .x = points,
                        .knowns = knowns.data(),
                        .inputs = inputs.data(),
                        .values = values,
                        .partials = partials.data(),
                        .ignores_partials = true};
      kernel.prepare(kernel.expression, batch);
      kernel.evaluate(kernel.expression, batch);
    };
    const Vector zeros = switch_points(switched, searched.from, searched.to);
    places.insert(places.end(), zeros.begin(), zeros.end());
  }
  return places;
}

}  // namespace tiba::detail
