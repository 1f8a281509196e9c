#include "step/inner_product.hpp"

#include "curve/peak.hpp"

namespace tiba::detail {
namespace {

/// An unknown this small beside the largest may be all rounding, so it does not set the scale.
constexpr double negligible_unknown = 1e-10;

/// The square roots of the weights of Fejer's rule on series_points.
const Series24& root_weights() {
  static const Series24 roots = [] {
    Series24 all{};
    for (int i = 0; i < series_terms; ++i) {
      Series24 unit{};
      Series24 series{};
      unit[i] = 1;
      fit_series(unit.data(), series.data());
      all[i] = std::sqrt(series_integral(series.data()));
    }
    return all;
  }();
  return roots;
}

void turn(const Grid& grid, Vector& dofs, Complex phase) {
  Vector turned(dofs.size());
  grid.times_i(dofs.data(), turned.data());
  for (int k = 0; k < count(dofs); ++k) {
    dofs[k] = phase.real() * dofs[k] + phase.imag() * turned[k];
  }
}

}  // namespace

Vector weighted_samples(const Grid& grid, const Vector& dofs, const Scales& scales) {
  const Layout& layout = *grid.layout;
  Vector samples;
  samples.reserve(grid.cells.size() * series_terms * layout.unknowns + layout.free_parameters);
  for (int j = 0; j < layout.unknowns; ++j) {
    const Vector series = grid.series(layout.slots[layout.slot(j, 0)], dofs);
    for (int p = 0; p < grid.cell_count(); ++p) {
      Series24 values;
      simd().sum_series(&series[static_cast<std::size_t>(p) * series_terms], series_points().data(),
                        series_terms, values.data());
      const double factor = std::sqrt(grid.cells[p].half_width() / grid.length()) / scales[j];
      for (int i = 0; i < series_terms; ++i) {
        samples.push_back(factor * root_weights()[i] * values[i]);
      }
    }
  }
  for (int p = 0; p < layout.free_parameters; ++p) {
    samples.push_back(dofs[grid.function_dofs() + p] / scales[layout.unknowns + p]);
  }
  return samples;
}

double normalise(const Grid& grid, Vector& dofs, bool may_turn) {
  const Scales sizes = magnitudes(grid, dofs);
  const double overall = largest(sizes.data(), count(sizes));
  const auto stands_out = [overall](double size) { return size > negligible_unknown * overall; };
  const auto j =
      static_cast<int>(std::find_if(sizes.begin(), sizes.end(), stands_out) - sizes.begin());
  const Layout& layout = *grid.layout;
  const auto series_of = [&](int unknown) {
    return grid.series(layout.slots[layout.slot(unknown, 0)], dofs);
  };
  double peak = overall;
  if (j < layout.unknowns && layout.model.unknowns[j].part == Part::real) {
    const Complex value = complex_peak(series_of(j), series_of(j + 1));
    peak = std::abs(value);
    if (may_turn) {
      turn(grid, dofs, std::conj(value) / peak);
    }
  } else if (j < layout.unknowns) {
    peak = signed_peak(series_of(j));
  }
  std::transform(dofs.begin(), dofs.end(), dofs.begin(), [peak](double dof) { return dof / peak; });
  return 1 / peak;
}

}  // namespace tiba::detail
