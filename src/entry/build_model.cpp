#include "tiba/detail/build_model.hpp"

namespace tiba::detail {

Model empty_model() {
  Model model;
  model.program.kernels.reserve(6);
  model.program.inputs.reserve(8);
  model.conditions.reserve(4);
  return model;
}

}  // namespace tiba::detail
