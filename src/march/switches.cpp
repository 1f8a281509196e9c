#include "march/switches.hpp"

#include "curve/roots.hpp"
#include "system/frozen.hpp"

namespace tiba::detail {
namespace {

/// Reference points midway between nodes, where the residual is largest.
constexpr std::array inner_points{-0.92, 0.0, 0.37, 0.92};
/// Beyond this, the residual at the end speaks for a point.
constexpr double outermost_turn = 1 - 1e-6;
/// Shares of the terms: the residual that is allowed there, and one that is rounding.
constexpr double inner_residual = 1e-9;
constexpr double residual_noise = 1e-12;
/// The residual of a smooth solution is at most this many times larger at an end.
constexpr double end_residual_ratio = 300;
/// In roundings of x. The data are read inside the ends, where they may jump, and the unknowns
/// further inside the start, which may itself lie just before a switch.
constexpr double data_inset = 8;
constexpr double start_inset = 400;

/// Beside its terms, a switch this near a level is on it.
constexpr double comparison_noise = 1e-14;

/// A series with a larger tail, beside those terms, may miss a level by the factor times its tail.
constexpr double unresolved_tail = 1e-9;
constexpr double tail_reach = 30;
/// Data with more knots is as a rule a sampled smooth function, whose knots need no panel each.
constexpr std::size_t most_levels = 200;

/// Whether a switch passes one of its levels on a panel, or is too rough there to tell.
bool passes_a_level(const Iterate& iterate, int cell, const Switch& followed) {
  const Kernel& kernel = iterate.layout().kernel(followed.kernel);
  const Cell& on = iterate.grid().cells[cell];
  const std::span<const Source> sources = iterate.layout().sources_of(kernel);
  Small<Series24, 2> arguments(sources.size());
  Small<Series24, 2> slopes(sources.size());
  Small<const double*> inputs;
  Small<double*> partials;
  Series24 series;
  for (int i = 0; i < count(sources); ++i) {
    if (sources[i].kind == Source::Kind::scalar) {
      arguments[i].fill(iterate.system.scalars.values[sources[i].index]);
    } else {
      const Slot& slot = iterate.layout().slots[sources[i].index];
      on.basis->as_series(slot.depth, &iterate.dofs[iterate.grid().offset(cell, slot.unknown)],
                          on.stretch(slot.order), series.data());
      simd().sum_series(series.data(), series_points().data(), series_terms, arguments[i].data());
    }
    inputs.push_back(arguments[i].data());
    partials.push_back(slopes[i].data());
  }
  Series24 points;
  Series24 values;
  std::transform(series_points().begin(), series_points().end(), points.begin(),
                 [&on](double reference) { return on.point(reference); });
  Vector knowns(static_cast<std::size_t>(kernel.knowns) * series_terms);
  const Batch batch{.count = series_terms,
                    .x = points.data(),
                    .knowns = knowns.data(),
                    .inputs = inputs.data(),
                    .values = values.data(),
                    .partials = partials.data()};
  kernel.prepare(kernel.expression, batch);
  kernel.evaluate(kernel.expression, batch);
  fit_series(values.data(), series.data());
  const auto has_level_between = [&followed](double low, double high) {
    const auto next = std::upper_bound(followed.levels.begin(), followed.levels.end(), low);
    return next != followed.levels.end() && *next < high;
  };
  const double tail = series_tail(series.data());
  const double reach = swing(series.data()) + tail_reach * tail;
  if (!has_level_between(series[0] - reach, series[0] + reach)) {
    return false;
  }
  double terms = swing(series.data()) * (1 + std::abs(on.point(0)) / on.half_width());
  for (int i = 0; i < count(sources); ++i) {
    terms += largest(arguments[i]) * largest(slopes[i]);
  }
  const double margin =
      tail > unresolved_tail * terms ? tail_reach * tail : -comparison_noise * terms - tail;
  Small<double> extremes{sum_series(series.data(), -1), sum_series(series.data(), 1)};
  for (const double turn : series_roots(series_derivative(series.data()).data())) {
    extremes.push_back(sum_series(series.data(), turn));
  }
  const auto [low, high] = std::minmax_element(extremes.begin(), extremes.end());
  return has_level_between(*low - margin, *high + margin);
}

/// The inner points, and those where a state turns, since a brief excursion past a hidden threshold
/// is there.
Small<double> telling_points(const Iterate& iterate, int cell) {
  Small<double> points(inner_points.begin(), inner_points.end());
  const Grid& grid = iterate.grid();
  for (const Slot& slot : iterate.layout().slots) {
    if (slot.order > 0) {
      Series24 slope;
      grid.cells[cell].basis->as_series(slot.depth, &iterate.dofs[grid.offset(cell, slot.unknown)],
                                        1, slope.data());
      for (const double turn :
           std::abs(slope[0]) < swing(slope.data()) ? series_roots(slope.data()) : Vector{}) {
        if (std::abs(turn) < outermost_turn) {
          points.push_back(turn);
        }
      }
    }
  }
  return points;
}

}  // namespace

Switches find_switches(const Iterate& iterate, int cell, int direction) {
  const Cell& on = iterate.grid().cells[cell];
  const Layout& layout = iterate.layout();
  const auto inside = [&on](int side, double roundings) {
    return side * std::max(0.0, 1 - roundings * epsilon *
                                        (1 + std::abs(on.point(side)) / on.half_width()));
  };
  Small<double> slots;
  const auto equations = [&](double reference) {
    slots = iterate.grid().slots_at(cell, reference, iterate.dofs);
    return equations_at(
        iterate.system,
        on.point(std::clamp(reference, inside(-1, data_inset), inside(1, data_inset))), slots);
  };
  Small<double> residuals(layout.unknowns);
  Small<double> terms(layout.unknowns);
  for (const double reference : telling_points(iterate, cell)) {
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
    found.is_inside = found.is_inside || std::abs(at_start[i]) > allowed;
    found.at_end = found.at_end || std::abs(at_end[i]) > allowed;
  }
  found.is_inside =
      found.is_inside ||
      std::any_of(layout.switches.begin(), layout.switches.end(), [&](const Switch& followed) {
        return followed.levels.size() <= most_levels && passes_a_level(iterate, cell, followed);
      });
  return found;
}

}  // namespace tiba::detail
