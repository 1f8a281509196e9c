#include "verdict/pinches.hpp"

#include "system/crossings.hpp"
#include "system/frozen.hpp"
#include "system/leading.hpp"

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
  const auto [low, high] = range_of(values, panel_nodes);
  const double ratio = high / low;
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

/// A complex coefficient passes by zero where a real one would change sign, and leaves no pole.
bool has_rough_inverse(const Cell& cell, const std::array<Complex, panel_nodes>& values) {
  const auto stays_near = [first = values[0]](Complex value) {
    return std::abs(value.real() - first.real()) + std::abs(value.imag() - first.imag()) <
           (std::abs(first.real()) + std::abs(first.imag())) / 2;
  };
  if (std::all_of(values.begin(), values.end(), stays_near)) {
    return false;
  }
  std::array<std::array<double, panel_nodes>, 2> inverse;
  for (int node = 0; node < panel_nodes; ++node) {
    const Complex ratio = values[0] / values[node];
    inverse[0][node] = ratio.real();
    inverse[1][node] = ratio.imag();
  }
  std::array<Series24, 2> series;
  cell.basis->as_series(0, inverse[0].data(), 1, series[0].data());
  cell.basis->as_series(0, inverse[1].data(), 1, series[1].data());
  return std::max(largest(&series[0][tail_degree], 2), largest(&series[1][tail_degree], 2)) >
         resolved_tail * std::max(largest(series[0]), largest(series[1]));
}

/// Whether the coefficient vanishes at an edge of panel p, or between that and the nodes.
bool vanishes_at_an_edge(const Iterate& iterate, int p, int equation, int slot) {
  const Cell& cell = iterate.grid().cells[p];
  const int twin = iterate.layout().twin_slot(slot);
  const auto whole = [&](double own, double other) {
    return Complex(own, twin == slot ? 0.0 : other);
  };
  const Complex at_node = whole(iterate.system.partial(p, equation, slot)[0],
                                iterate.system.partial(p, equation, twin)[0]);
  const auto coefficient = [&](double at) {
    const Small<double> slots = iterate.grid().slots_at(p, cell.reference(at), iterate.dofs);
    const Partials partials = equations_at(iterate.system, at, slots).partials;
    return whole(partials[equation * slots.size() + slot],
                 partials[equation * slots.size() + twin]) /
           at_node;
  };
  const auto vanishes = [&](double edge, double inwards) {
    // The data is not read at the edge itself, where it may be singular.
    const double step = inwards * few_roundings * std::max(std::abs(edge), cell.half_width());
    const Complex nearer = coefficient(edge + step / 2);
    const bool has_crossed = nearer.real() < 0 && are_in_line(nearer, 1.0);
    return has_crossed ||
           !(std::abs(coefficient(edge + step) - nearer) < vanishing_change * std::abs(nearer));
  };
  return vanishes(cell.left, 1) || vanishes(cell.right, -1);
}

bool is_pinched(const Iterate& iterate, int p, int equation, int slot) {
  const Cell& cell = iterate.grid().cells[p];
  if (iterate.layout().twin_slot(slot) != slot) {
    const LeadingCoefficient leading = leading_coefficient(iterate.system, p, equation);
    slot = leading.slot;
    if (!leading.is_straight) {
      return has_rough_inverse(cell, leading.values) &&
             !vanishes_at_an_edge(iterate, p, equation, slot);
    }
  }
  return has_rough_inverse(cell, iterate.system.partial(p, equation, slot)) &&
         !vanishes_at_an_edge(iterate, p, equation, slot);
}

}  // namespace

Finding pinches_are_resolved(const Confirmation& confirmation) {
  const Iterate& coarse = confirmation.coarse;
  const Grid& grid = coarse.grid();
  Excess excess(grid.cells.size());
  for (int i = 0; i < coarse.layout().unknowns; ++i) {
    const int slot = coarse.layout().leading_slot(i, true);
    for (int p = 0; p < grid.cell_count() && slot >= 0; ++p) {
      if (is_pinched(coarse, p, i, slot)) {
        excess[p] = plain_miss;
      }
    }
  }
  // Where a complex coefficient crosses zero, it is straight only to the errors of the unknowns.
  if (coarse.layout().model.is_complex && misses_anywhere(excess)) {
    for (const Crossing& crossing : find_crossings(coarse.system)) {
      excess[grid.locate(crossing.at)] = 0;
    }
  }
  return split_marked(excess, true);
}

}  // namespace tiba::detail
