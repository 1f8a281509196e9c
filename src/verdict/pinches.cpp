#include "verdict/pinches.hpp"

#include "system/frozen.hpp"

namespace tiba::detail {
namespace {

/// A coefficient that comes near zero on a panel varies over its nodes by far more than this.
constexpr double least_variation = 20;
/// An inverse whose last terms are this small beside its largest has no pole near the panel.
constexpr double resolved_tail = 1e-3;
/// A coefficient vanishes at an edge if it changes by this share within a few roundings of it: of x
/// itself, or of the panel's width.
constexpr double vanishing_change = 0.1;
constexpr double few_roundings = 64 * epsilon;

bool has_rough_inverse(const Cell& cell, const double* values) {
  const auto [low, high] = std::minmax_element(values, values + panel_nodes);
  const double ratio = *high / *low;
  if (!(ratio > 0) || (ratio < least_variation && ratio > 1 / least_variation)) {
    return false;
  }
  std::array<double, panel_nodes> inverse;
  std::transform(values, values + panel_nodes, inverse.begin(),
                 [first = values[0]](double value) { return first / value; });
  Series24 series;
  cell.basis->as_series(0, inverse.data(), 1, series.data());
  return largest(&series[tail_degree], 2) > resolved_tail * largest(series);
}

/// Whether the coefficient vanishes at an edge of panel p, or between that and the nodes.
bool vanishes_at_an_edge(const Iterate& iterate, int p, int equation, int slot) {
  const Cell& cell = iterate.grid().cells[p];
  const double at_node = iterate.system.partial(p, equation, slot)[0];
  const auto coefficient = [&](double at) {
    const Small<double> slots = iterate.grid().slots_at(p, cell.reference(at), iterate.dofs);
    return equations_at(iterate.system, at, slots).partials[equation * slots.size() + slot] /
           at_node;
  };
  const auto vanishes = [&](double edge, double inwards) {
    // The data is not read at the edge itself, where it may be singular.
    const double step = inwards * few_roundings * std::max(std::abs(edge), cell.half_width());
    const double nearer = coefficient(edge + step / 2);
    return !(std::abs(coefficient(edge + step) - nearer) < vanishing_change * nearer);
  };
  return vanishes(cell.left, 1) || vanishes(cell.right, -1);
}

}  // namespace

Finding pinches_are_resolved(const Confirmation& confirmation) {
  const Iterate& coarse = confirmation.coarse;
  const Grid& grid = coarse.grid();
  Excess excess(grid.cells.size());
  for (int i = 0; i < coarse.layout().unknowns; ++i) {
    const int slot = coarse.layout().leading_slot(i);
    for (int p = 0; p < grid.cell_count() && slot >= 0; ++p) {
      if (has_rough_inverse(grid.cells[p], coarse.system.partial(p, i, slot)) &&
          !vanishes_at_an_edge(coarse, p, i, slot)) {
        excess[p] = 2;
      }
    }
  }
  return split_if_missed({Tails(excess.size()), excess, true});
}

}  // namespace tiba::detail
