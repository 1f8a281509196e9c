#include "solve/drivers.hpp"

namespace tiba::detail {

Solution solve_model(Model& model, const Method& method) {
  validate(model);
  Tally tally;
  if (!is_finite(model.interval)) {
    if (model.grid) {
      throw std::invalid_argument(
          "tiba: uniform_grid needs a finite interval; leave it out to use panels");
    }
    return make_solution(model, tally, solve_to_infinity(model, tally, method));
  }
  Job job(model, model.interval, tally);
  return make_solution(
      model, tally,
      model.grid ? solve_on_uniform_grid(job, method) : method.on_panels(job, nullptr));
}

}  // namespace tiba::detail
