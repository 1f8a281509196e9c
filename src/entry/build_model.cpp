#include "tiba/detail/build_model.hpp"

#include "entry/counts.hpp"

namespace tiba::detail {

Model empty_model() {
  Model model;
  model.program.kernels.reserve(6);
  model.program.inputs.reserve(8);
  model.conditions.reserve(4);
  return model;
}

void count_at_run_time(Model& model, std::span<const Symbol> kinds) {
  model.unknowns = model.program.keep(list_unknowns(model.program, model, kinds));
  require_right_counts(model);
}

}  // namespace tiba::detail
