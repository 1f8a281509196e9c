#include "march/switches.hpp"

#include "curve/roots.hpp"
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

/// Beside its terms, what a comparison compares is zero below this.
constexpr double comparison_noise = 1e-14;

/// Whether the difference of the two sides of a comparison takes both signs on a panel.
bool changes_sign(const Iterate& iterate, int cell, const Kernel& difference) {
  const Cell& on = iterate.grid().cells[cell];
  const std::span<const Source> sources = iterate.layout().sources_of(difference);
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
  Vector knowns(static_cast<std::size_t>(difference.knowns) * series_terms);
  const Batch batch{.count = series_terms,
                    .x = points.data(),
                    .knowns = knowns.data(),
                    .inputs = inputs.data(),
                    .values = values.data(),
                    .partials = partials.data()};
  difference.prepare(difference.expression, batch);
  difference.evaluate(difference.expression, batch);
  fit_series(values.data(), series.data());
  if (!(std::abs(series[0]) < swing(series.data()))) {
    return false;
  }
  double terms = swing(series.data()) * (1 + std::abs(on.point(0)) / on.half_width());
  for (int i = 0; i < count(sources); ++i) {
    terms += largest(arguments[i]) * largest(slopes[i]);
  }
  const double noise = comparison_noise * terms + largest(&series[series_terms - 2], 2);
  Small<double> extremes{sum_series(series.data(), -1), sum_series(series.data(), 1)};
  for (const double turn : series_roots(series_derivative(series.data()).data())) {
    extremes.push_back(sum_series(series.data(), turn));
  }
  const auto [low, high] = std::minmax_element(extremes.begin(), extremes.end());
  return *low<-noise&& * high> noise;
}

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
    found.is_inside = found.is_inside || std::abs(at_start[i]) > allowed;
    found.at_end = found.at_end || std::abs(at_end[i]) > allowed;
  }
  found.is_inside = found.is_inside ||
                    std::any_of(layout.switches.begin(), layout.switches.end(), [&](int index) {
                      return changes_sign(iterate, cell, layout.kernel(index));
                    });
  return found;
}

}  // namespace tiba::detail
