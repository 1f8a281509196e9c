#include "spectrum/spectrum.hpp"

#include "infinite/truncation.hpp"
#include "spectrum/bound_states.hpp"
#include "spectrum/counted_spectrum.hpp"
#include "spectrum/finite_spectrum.hpp"

namespace tiba::detail {

Listing list_modes(const Model& model) {
  if (std::optional<Listing> counted = counted_spectrum(model)) {
    return *std::move(counted);
  }
  Effort effort;
  return is_finite(model.interval) ? modes_on(model, model.interval, {}, {model.spectrum}, effort)
                                   : bound_states(model);
}

}  // namespace tiba::detail
