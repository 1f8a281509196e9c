#include "system/leading.hpp"

namespace tiba::detail {
namespace {

/// In radians. A smaller turn is the rounding of a solution whose phase is constant.
constexpr double least_turn = 1e-12;

}  // namespace

bool are_in_line(Complex a, Complex b) {
  const Complex product = a * std::conj(b);
  return std::abs(product.imag()) <= least_turn * std::abs(product.real());
}

LeadingCoefficient leading_coefficient(const System& system, int cell, int equation) {
  LeadingCoefficient leading{system.layout().leading_slot(equation, true)};
  if (leading.slot < 0) {
    return leading;
  }
  const int twin = system.layout().twin_slot(leading.slot);
  const double* const own = system.partial(cell, equation, leading.slot);
  const double* const other = system.partial(cell, equation, twin);
  if (twin == leading.slot) {
    std::copy_n(own, panel_nodes, leading.values.begin());
    return leading;
  }
  for (int node = 0; node < panel_nodes; ++node) {
    leading.values[node] = {own[node], other[node]};
    leading.is_straight =
        leading.is_straight && are_in_line(leading.values[node], leading.values[0]);
  }
  leading.slot = largest(other, panel_nodes) > largest(own, panel_nodes) ? twin : leading.slot;
  return leading;
}

}  // namespace tiba::detail
