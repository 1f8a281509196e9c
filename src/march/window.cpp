#include "march/window.hpp"

#include "march/switches.hpp"
#include "system/crossings.hpp"
#include "system/rates.hpp"
#include "verdict/tails.hpp"

namespace tiba::detail {
namespace {

/// What a panel passes on adds up and grows along the march, so it is held this far below the
/// tails.
constexpr double lasting_share = 1e-3;
/// A small unknown gets this many digits fewer of its own than a large one.
constexpr double own_allowance = 10;
/// Below this share of its largest size it gets none.
constexpr double faded_for_good = 1e-250;
/// A rate times a half-width. A mode that grows faster would not grow enough on the panel, and a
/// solution that has barely begun to leave an unstable state would stay there.
constexpr double resolved_growth = 3;

/// The excess of a smooth solution goes as about this power of the width.
constexpr int excess_power = 14;
/// Aims below the target, so that few panels are solved in vain.
constexpr double safe_growth = 0.85;

/// A growth rate below this share of the fastest decay may be an error of its computation.
constexpr double least_growth_share = 1e-5;

/// A rate times a half-width for a wave, even one that has died away. Beyond the first order, wider
/// panels can amplify it.
constexpr double stable_wave = 7;

double rate_excess(const Layout& layout, const Rates& rates, int direction, double half_width) {
  const double growth = direction > 0 ? rates.growing : rates.decaying;
  const bool is_known =
      layout.states <= 2 || growth > least_growth_share * std::max(rates.growing, rates.decaying);
  const bool is_first_order = std::all_of(layout.slots.begin(), layout.slots.end(),
                                          [](const Slot& slot) { return slot.order <= 1; });
  return integer_power(
      half_width * std::max(is_known ? growth / resolved_growth : 0.0,
                            is_first_order ? 0.0 : rates.oscillating / stable_wave),
      excess_power);
}

void add_switches(WindowQuality& quality, const Switches& switches) {
  quality.has_switched = switches.at_end && !switches.is_inside && switches.excess <= 1;
  quality.excess = switches.is_inside ? unbounded : std::max(quality.excess, switches.excess);
  quality.is_rough = quality.is_rough || quality.excess > 1;
}

}  // namespace

Vector extrapolated(const Grid& grid, const Cell& cell, std::span<const double> slots,
                    int direction) {
  Vector dofs(grid.cell_dofs);
  for (const Slot& slot : grid.layout->slots) {
    double value = 0;
    for (int above = slot.depth; above >= 0; --above) {
      value = slots[grid.layout->slot(slot.unknown, slot.order + above)] +
              value * direction * cell.half_width() / (above + 1);
    }
    double* const own = &dofs[grid.offset(slot.unknown)];
    value /= cell.stretch(slot.order);
    if (slot.depth == 0) {
      std::fill_n(own, panel_nodes, value);
    } else {
      own[panel_nodes + slot.depth - 1] = value;
    }
  }
  return dofs;
}

WindowQuality window_quality(const Iterate& iterate, int cell, int direction,
                             const WindowTargets& targets) {
  const Grid& grid = iterate.grid();
  const Cell& on = grid.cells[cell];
  const double resolved = resolved_growth / on.half_width();
  const Rates middle = local_rates(iterate.system, cell, panel_nodes / 2, resolved / 2);
  const Rates last =
      local_rates(iterate.system, cell, direction > 0 ? panel_nodes - 1 : 0, resolved / 2);

  WindowQuality quality{.tail = 0, .excess = 0, .advised_excess = 0, .is_rough = false};
  bool moves = false;
  for (int j = 0; j < iterate.layout().unknowns; ++j) {
    const double* const dofs = &iterate.dofs[grid.offset(cell, j)];
    const double scale = std::max(targets.scales[j], iterate.scales[j]);
    const Tail tail =
        tail_of(on, dofs, grid.twin_dofs(cell, j, iterate.dofs), iterate.layout().order(j), scale,
                std::max(targets.length, 2 * on.half_width()));
    const double excess =
        std::max(tail.error_above_noise(), tail.lasting / lasting_share) / targets.accuracy;
    moves = moves || largest(dofs, panel_nodes) > 0 || iterate.sizes[j] < targets.scales[j];
    quality.tail = std::max(quality.tail, tail.error);
    if (excess > quality.excess) {
      quality.excess = excess;
      quality.is_rough = tail.is_rough();
      quality.starts_singular = tail.side == -direction;
    }
    // A rough tail of a small unknown is as a rule the rounding of larger terms.
    if (!tail.is_rough() && iterate.sizes[j] > faded_for_good * targets.scales[j]) {
      quality.advised_excess =
          std::max(quality.advised_excess, tail.own / own_allowance / targets.accuracy);
    }
  }
  const double growth = std::max(rate_excess(iterate.layout(), middle, direction, on.half_width()),
                                 rate_excess(iterate.layout(), last, direction, on.half_width()));
  if (moves && growth > quality.excess) {
    quality.excess = growth;
    quality.is_rough = false;
  }
  // A panel must leap a crossing, since errors grow on the way there. It has infinite rates, and a
  // spike of rounding that dies away.
  if (quality.excess > 1 && !singular_crossings(iterate.system).empty()) {
    quality.excess = quality.tail / targets.accuracy;
  }
  if (quality.excess <= 1 && iterate.layout().has_moving_corner &&
      !iterate.layout().has_integrals) {
    add_switches(quality, find_switches(iterate, cell, direction));
  }
  quality.advised_excess = std::max(quality.advised_excess, quality.excess);
  return quality;
}

double advised_growth(double excess) { return safe_growth * std::pow(excess, -1.0 / excess_power); }

}  // namespace tiba::detail
