#include "verdict/inner_layers.hpp"

#include "system/crossings.hpp"
#include "system/frozen.hpp"
#include "system/rates.hpp"

namespace tiba::detail {
namespace {

/// The change of a rate across a panel, times its width, up to which a layer is resolved.
constexpr double resolved_turn = 40;
/// A layer wider than about a thousandth of the interval is no harder than the rest of it. This is
/// the square of that ratio.
constexpr double thin_layer = 1e6;
/// A solve that has converged leaves far less than this share of an equation's terms.
constexpr double unconverged_share = 1e-3;
/// Of the scales. An error this small in an unknown, however rough, is rounding.
constexpr double value_noise = 1e-12;

struct Station {
  int cell = 0;
  int node = 0;
  double at = 0;
  double rate = 0;
};

bool equations_hold_at(const Iterate& iterate, const Station& station) {
  const Layout& layout = iterate.layout();
  const Cell& cell = iterate.grid().cells[station.cell];
  const Small<double> values =
      iterate.grid().slots_at(station.cell, cell.basis->nodes[station.node], iterate.dofs);
  const Pointwise here = equations_at(iterate.system, station.at, values);
  for (int i = 0; i < layout.unknowns; ++i) {
    double allowed = 0;
    for (int index = 0; index < count(values); ++index) {
      const Slot& slot = layout.slots[index];
      allowed += std::abs(here.partials[i * values.size() + index]) *
                 (unconverged_share * std::abs(values[index]) +
                  value_noise * iterate.scales[slot.unknown] * cell.stretch(slot.order));
    }
    if (std::abs(here.residuals[i]) > allowed) {
      return false;
    }
  }
  return true;
}

Objection unconverged_layer(const Confirmation& confirmation, double at) {
  return {TightenTargets{.difference = 1},
          unbounded_error_at(
              confirmation, at,
              "the equations do not hold in the thin layer at a turning point there, which may "
              "not exist; give a guess of the right size")};
}

}  // namespace

Finding inner_layers_exist(const Confirmation& confirmation) {
  const Iterate& fine = confirmation.fine;
  const Layout& layout = fine.layout();
  if (layout.model.linear || layout.has_integrals || layout.has_moving_corner) {
    return no_objection;
  }
  const Vector& corners = confirmation.problem.features.corners;
  Excess excess(confirmation.coarse.grid().cells.size());
  Station last;
  for (int k = 0; k < 2 * fine.grid().cell_count(); ++k) {
    const int node = k % 2 == 0 ? 0 : panel_nodes - 1;
    const Station next{k / 2, node, fine.system.points(k / 2)[node],
                       sum_of_rates(fine.system, k / 2, node).value_or(0)};
    const double gap = next.at - last.at;
    const double turn = last.rate - next.rate;
    if (last.rate > 0 && next.rate <= 0 &&
        turn / gap * integer_power(fine.grid().length(), 2) > thin_layer &&
        !(node == 0 &&
          std::binary_search(corners.begin(), corners.end(), fine.grid().cells[k / 2].left)) &&
        !has_crossing(singular_crossings(fine.system), last.at, next.at)) {
      const double width = 2 * std::max(fine.grid().cells[last.cell].half_width(),
                                        fine.grid().cells[next.cell].half_width());
      if (turn / gap * width * width > resolved_turn) {
        excess[last.cell / 2] = excess[next.cell / 2] = plain_miss;
      } else if (!equations_hold_at(fine, last) || !equations_hold_at(fine, next)) {
        return unconverged_layer(confirmation, next.at);
      }
    }
    last = next;
  }
  return split_marked(excess, true);
}

}  // namespace tiba::detail
