#include "march/switches.hpp"

#include "system/frozen.hpp"

namespace tiba::detail {
namespace {

/// Reference points midway between nodes, where the residual is largest.
constexpr std::array inner_points{-0.92, 0.0, 0.37, 0.92};
/// Shares of the terms: the residual that is allowed there, and one that is rounding.
constexpr double inner_residual = 1e-9;
constexpr double residual_noise = 1e-12;
/// The residual of a smooth solution is at most this many times larger at an end.
constexpr double end_residual_ratio = 300;
/// In roundings of x. The data are read inside the ends, where they may jump, and the unknowns
/// further inside the start, which may itself lie just before a switch.
constexpr double data_inset = 8;
constexpr double start_inset = 400;

}  // namespace

Switches find_switches(const Iterate& iterate, int cell, int direction) {
  const Cell& on = iterate.grid().cells[cell];
  const Layout& layout = iterate.layout();
  const Small<double>& scalars = iterate.system.scalars.values;
  const auto inside = [&on](int side, double roundings) {
    return side * std::max(0.0, 1 - roundings * epsilon *
                                        (1 + std::abs(on.point(side)) / on.half_width()));
  };
  Small<double> slots;
  const auto equations = [&](double reference) {
    slots = iterate.grid().slots_at(cell, reference, iterate.dofs);
    return equations_at(
        layout, on.point(std::clamp(reference, inside(-1, data_inset), inside(1, data_inset))),
        {slots.data(), slots.size()}, {scalars.data(), scalars.size()});
  };
  Small<double> residuals(layout.unknowns);
  Small<double> terms(layout.unknowns);
  for (const double reference : inner_points) {
    const Pointwise between = equations(reference);
    for (int i = 0; i < layout.unknowns; ++i) {
      residuals[i] = std::max(residuals[i], std::abs(between.residuals[i]));
      for (int index = 0; index < count(slots); ++index) {
        const Slot& slot = layout.slots[index];
        terms[i] += std::abs(between.partials[i * slots.size() + index]) *
                    (slot.order == 0 ? iterate.scales[slot.unknown] : std::abs(slots[index]));
      }
    }
  }
  const Small<double> at_start = equations(inside(-direction, start_inset)).residuals;
  const Small<double> at_end = equations(direction).residuals;
  Switches found;
  for (int i = 0; i < layout.unknowns; ++i) {
    const double allowed = end_residual_ratio * residuals[i] + residual_noise * terms[i];
    found.excess =
        std::max(found.excess, residuals[i] / (inner_residual * terms[i] + near_underflow));
    found.at_start = found.at_start || std::abs(at_start[i]) > allowed;
    found.at_end = found.at_end || std::abs(at_end[i]) > allowed;
  }
  return found;
}

}  // namespace tiba::detail
