#include "verdict/smooth_crossings.hpp"

#include "system/crossings.hpp"
#include "system/frozen.hpp"

namespace tiba::detail {
namespace {

/// Enough to reach neighbouring doubles from the gap between two nodes.
constexpr int bisections = 60;
/// As a share of the interval, more than the last step of Newton's method moves a crossing.
constexpr double last_move = 1e-3;
/// A coefficient has jumped, and not passed zero, if it then keeps this share of its value at the
/// nearer node, and is above the rounding of its largest.
constexpr double jump_share = 0.5;
constexpr double coefficient_noise = 1e-9;
/// The other terms have some tens of roundings, and the derivatives in them more.
constexpr double term_noise = 1e-12;

/// A residual above this share of the terms means that the equation does not hold, as on a panel so
/// narrow that it passes for solved while it bridges two roots.
constexpr double unsolved_share = 1e-2;

/// The pole's strength, relative to the natural size of the next derivative; 1 if the equation
/// plainly fails there.
double pole_strength(const Iterate& iterate, const Crossing& crossing) {
  const Grid& grid = iterate.grid();
  const int highest = crossing.slot;
  Small<double> slots;
  Pointwise here;
  const auto partial = [&](int index) {
    return here.partials[crossing.equation * slots.size() + index];
  };
  const auto is_past = [&](double at) {
    const int p = grid.locate(at);
    slots = grid.slots_at(p, grid.cells[p].reference(at), iterate.dofs);
    here = equations_at(iterate.system, at, slots);
    return partial(highest) * crossing.slope > 0;
  };
  // The crossing is from before Newton's last step, which may have moved it out of a narrow gap.
  Extent gap = crossing.gap;
  while (gap.right > gap.left && gap.half_width() < last_move * grid.length() &&
         (is_past(gap.left) || !is_past(gap.right))) {
    gap = {std::max(grid.domain.from, gap.point(-2)), std::min(grid.domain.to, gap.point(2))};
  }
  for (int step = 0; step < bisections; ++step) {
    const double at = gap.point(0);
    (is_past(at) ? gap.right : gap.left) = at;
  }
  double leading = 0;
  double leading_term = 0;
  for (int p = 0; p < grid.cell_count(); ++p) {
    const double* const coefficients = iterate.system.partial(p, crossing.equation, highest);
    std::array<double, panel_nodes> derivatives;
    grid.at_nodes(p, iterate.layout().slots[highest], iterate.dofs, derivatives.data());
    for (int node = 0; node < panel_nodes; ++node) {
      leading = std::max(leading, std::abs(coefficients[node]));
      leading_term = std::max(leading_term, std::abs(coefficients[node] * derivatives[node]));
    }
  }
  const double at_nearer_node =
      std::abs(crossing.slope) *
      std::min(crossing.at - crossing.gap.left, crossing.gap.right - crossing.at);
  if (!(std::abs(partial(highest)) <
        std::max(jump_share * at_nearer_node, coefficient_noise * leading))) {
    return 0;
  }
  double terms = 0;
  for (int index = 0; index < count(slots); ++index) {
    terms += std::abs(partial(index) * slots[index]);
  }
  // What a complex coefficient keeps at its nearest to zero must not balance the other terms.
  const int twin = iterate.layout().twin_slot(highest);
  const double kept =
      twin == highest ? 0.0 : partial(highest) * slots[highest] + partial(twin) * slots[twin];
  const double residual = std::abs(here.residuals[crossing.equation] - kept) - term_noise * terms;
  if (residual > unsolved_share * std::max(leading_term, terms)) {
    return 1;
  }
  const Slot& slot = iterate.layout().slots[highest];
  const double natural =
      std::max(std::abs(slots[highest - 1]),
               iterate.scales[slot.unknown] / integer_power(grid.length(), slot.order - 1));
  return residual / std::abs(crossing.slope) / natural;
}

}  // namespace

Finding crossings_are_smooth(const Confirmation& confirmation) {
  const Iterate& fine = confirmation.fine;
  for (const Crossing& crossing :
       fine.layout().has_integrals ? std::vector<Crossing>{} : find_crossings(fine.system)) {
    const double strength = pole_strength(fine, crossing);
    if (strength > promised_error * confirmation.problem.tolerance) {
      return Objection{
          TightenTargets{.difference = strength},
          unbounded_error_at(
              confirmation, crossing.at,
              "a leading coefficient crosses zero there while the other terms do not vanish, so "
              "no smooth solution passes; end the interval there, or change a condition")};
    }
  }
  return no_objection;
}

}  // namespace tiba::detail
