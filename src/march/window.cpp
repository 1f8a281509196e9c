#include "march/window.hpp"

#include "system/frozen.hpp"
#include "system/rates.hpp"
#include "system/regrid.hpp"
#include "verdict/tails.hpp"

namespace tiba::detail {
namespace {

/// What a panel passes on adds up and grows along the march, so it is held this far below the
/// tails.
constexpr double lasting_share = 1e-3;
/// A small unknown gets this many digits fewer of its own than a large one.
constexpr double own_allowance = 10;
/// Below this share of its largest size it gets none.
constexpr double faded_for_good = 1e-100;
/// A rate times a half-width. A mode that grows faster would not grow enough on the panel, and a
/// solution that has barely begun to leave an unstable state would stay there.
constexpr double resolved_growth = 3;
/// The same for a wave that has died away. Symmetric nodes would keep its rounding ringing for
/// ever, and the panels narrow.
constexpr double unresolved_wave = 10;
/// The excess of a smooth solution goes as about this power of the width.
constexpr int excess_power = 14;
/// Aims below the target, so that few panels are solved in vain.
constexpr double safe_growth = 0.85;

/// The residual of a smooth solution is at most this many times larger at the end than at the
/// centre, once it is above this share of the terms.
constexpr double end_residual_ratio = 300;
constexpr double residual_noise = 1e-12;

/// Two reference points midway between nodes, where the residual is largest.
constexpr std::array inner_points{0.0, 0.37};
/// In roundings of x. The data are read inside the ends, where they may jump, and the unknowns
/// further inside the near end, which may itself lie just before a switch.
constexpr double data_inset = 8;
constexpr double near_inset = 400;
/// A growth rate below this share of the fastest decay may be an error of its computation.
constexpr double least_growth_share = 1e-5;

/// Whether the equations switch between the nodes and the near end, and likewise for the far end.
std::array<bool, 2> switches_at_ends(const Iterate& iterate, int cell, int direction) {
  const Cell& on = iterate.grid().cells[cell];
  const Layout& layout = iterate.layout();
  const Small<double>& scalars = iterate.system.scalars.values;
  Small<double> slots;
  const auto inside = [&on](int side, double roundings) {
    return side * std::max(0.0, 1 - roundings * epsilon *
                                        (1 + std::abs(on.point(side)) / on.half_width()));
  };
  const auto equations = [&](double reference) {
    slots = iterate.grid().slots_at(cell, reference, iterate.dofs);
    return equations_at(
        layout, on.point(std::clamp(reference, inside(-1, data_inset), inside(1, data_inset))),
        {slots.data(), slots.size()}, {scalars.data(), scalars.size()});
  };
  Small<double> allowed(layout.unknowns);
  for (const double reference : inner_points) {
    const Pointwise between = equations(reference);
    for (int i = 0; i < layout.unknowns; ++i) {
      allowed[i] += end_residual_ratio * std::abs(between.residuals[i]);
      for (int index = 0; index < count(slots); ++index) {
        const Slot& slot = layout.slots[index];
        allowed[i] += residual_noise * std::abs(between.partials[i * slots.size() + index]) *
                      (slot.order == 0 ? iterate.scales[slot.unknown] : std::abs(slots[index]));
      }
    }
  }
  const auto switches = [&](double reference) {
    const Small<double> residuals = equations(reference).residuals;
    return !std::equal(residuals.begin(), residuals.end(), allowed.begin(),
                       [](double residual, double bound) { return !(std::abs(residual) > bound); });
  };
  return {switches(inside(-direction, near_inset)), switches(direction)};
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

Lean lean_after(const System& last, int cell, const Extent& next, int direction) {
  const double unit = unresolved_wave / next.half_width();
  const Rates rates = local_rates(last, cell, direction > 0 ? panel_nodes - 1 : 0, unit);
  if (rates.oscillating > unit && direction * rates.trace < 0) {
    return direction > 0 ? Lean::right : Lean::left;
  }
  return lean_for(last, next.left, next.right);
}

WindowQuality window_quality(const Iterate& iterate, int cell, int direction,
                             const WindowTargets& targets) {
  const Grid& grid = iterate.grid();
  const Cell& on = grid.cells[cell];
  WindowQuality quality{.tail = 0, .excess = 0, .advised_excess = 0, .is_rough = false};
  bool moves = false;
  for (int j = 0; j < iterate.layout().unknowns; ++j) {
    moves = moves || largest(&iterate.dofs[grid.offset(cell, j)], panel_nodes) > 0;
    const Tail tail = tail_of(on, &iterate.dofs[grid.offset(cell, j)], iterate.layout().order(j),
                              std::max(targets.scales[j], iterate.scales[j]),
                              std::max(targets.length, 2 * on.half_width()));
    const double excess =
        std::max(tail.is_noise ? 0.0 : tail.error, tail.lasting / lasting_share) / targets.accuracy;
    quality.tail = std::max(quality.tail, tail.error);
    if (excess > quality.excess) {
      quality.is_rough = tail.is_rough();
      quality.starts_singular = tail.side == -direction;
    }
    quality.excess = std::max(quality.excess, excess);
    // A rough tail of a small unknown is as a rule the rounding of larger terms.
    if (!tail.is_rough() && iterate.sizes[j] > faded_for_good * targets.scales[j]) {
      quality.advised_excess =
          std::max(quality.advised_excess, tail.own / own_allowance / targets.accuracy);
    }
  }
  const double unit = resolved_growth / on.half_width();
  for (const int node : {panel_nodes / 2, direction > 0 ? panel_nodes - 1 : 0}) {
    const Rates rates = local_rates(iterate.system, cell, node, unit / 2);
    const double growth = direction > 0 ? rates.growing : rates.decaying;
    const bool is_known = growth > least_growth_share * std::max(rates.growing, rates.decaying) ||
                          iterate.layout().states <= 2;
    const double excess = is_known && moves ? integer_power(growth / unit, excess_power) : 0.0;
    quality.is_rough = quality.is_rough && excess < quality.excess;
    quality.excess = std::max(quality.excess, excess);
  }
  quality.advised_excess = std::max(quality.advised_excess, quality.excess);
  if (quality.excess <= 1 && iterate.layout().has_moving_corner &&
      !iterate.layout().has_integrals) {
    const auto [at_start, at_end] = switches_at_ends(iterate, cell, direction);
    quality.has_switched = at_end && !at_start;
    if (at_start) {
      quality.excess = unbounded;
      quality.is_rough = true;
    }
  }
  return quality;
}

double advised_growth(double excess) { return safe_growth * std::pow(excess, -1.0 / excess_power); }

}  // namespace tiba::detail
