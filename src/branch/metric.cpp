#include "branch/metric.hpp"

#include "step/couplings.hpp"

namespace tiba::detail {
namespace {

constexpr int remembered_points = 3;
/// A parameter below this share of the size at which it matters in the equations is near a zero of
/// its own, where its digits mean little.
constexpr double least_parameter_share = 1e-4;

/// The size at which each parameter matters. Infinite where that is not known, as for the unknowns.
Scales natural_sizes(const Iterate& iterate) {
  const Couplings couplings(iterate.system, iterate.dofs, iterate.sizes);
  Scales sizes(iterate.sizes.size(), unbounded);
  for (int j = iterate.layout().unknowns; j < count(sizes); ++j) {
    sizes[j] = couplings.natural_size(j, Scales(sizes.size()), iterate.vanishes);
  }
  return sizes;
}

Scales sizes_given(const Iterate& iterate, const Scales& natural) {
  Scales sizes = iterate.sizes;
  for (int j = 0; j < count(sizes); ++j) {
    sizes[j] = iterate.vanishes[j]
                   ? iterate.scales[j]
                   : std::max(sizes[j],
                              std::isfinite(natural[j]) ? least_parameter_share * natural[j] : 0.0);
  }
  return sizes;
}

}  // namespace

double length_of(const Grid& grid, const Vector& change, const Scales& sizes) {
  const Scales moves = magnitudes(grid, change);
  double length = all_finite(change) ? 0 : unbounded;
  for (int j = 0; j < count(moves); ++j) {
    length = std::max(length, sizes[j] > 0 ? moves[j] / sizes[j] : 0.0);
  }
  return length;
}

Normal normal_along(const Iterate& iterate, const Vector& direction, const Scales& sizes) {
  const Grid& grid = iterate.grid();
  const Layout& layout = iterate.layout();
  const int samples = grid.cell_count() * panel_nodes;
  Scales speeds = magnitudes(grid, direction);
  for (int j = 0; j < count(speeds); ++j) {
    speeds[j] = sizes[j] > 0 ? speeds[j] / sizes[j] : 0.0;
  }
  const double speed = std::sqrt(dot(speeds.data(), speeds.data(), count(speeds)));
  Normal normal{Vector(samples), Vector(static_cast<std::size_t>(samples) * layout.unknowns), {}};
  for (int p = 0; p < grid.cell_count(); ++p) {
    std::copy_n(iterate.system.points(p), panel_nodes, &normal.points[p * panel_nodes]);
  }
  Scales gains(layout.unknowns);
  for (int j = 0; j < layout.unknowns; ++j) {
    for (int p = 0; p < grid.cell_count() && speeds[j] > 0; ++p) {
      double* const weights =
          &normal.weights[static_cast<std::size_t>(j) * samples + p * panel_nodes];
      grid.at_nodes(p, layout.slots[layout.slot(j, 0)], direction, weights);
      for (int k = 0; k < panel_nodes; ++k) {
        const double relative = weights[k] / sizes[j] / speeds[j];
        weights[k] = gauss_rule().weights[k] * relative;
        gains[j] += weights[k] * relative;
      }
    }
  }
  for (int j = 0; j < layout.unknowns; ++j) {
    // The two parts of a complex unknown share their speed.
    const double gain = (gains[j] + gains[partner(layout.model, j)]) / 2;
    const double factor = gain > 0 ? speeds[j] / speed / gain / sizes[j] : 0.0;
    double* const weights = &normal.weights[static_cast<std::size_t>(j) * samples];
    std::transform(weights, weights + samples, weights, [factor](double w) { return factor * w; });
  }
  for (int p = 0; p < layout.free_parameters; ++p) {
    const double size = sizes[layout.unknowns + p];
    normal.by_parameter.push_back(
        size > 0 ? direction[grid.function_dofs() + p] / size / speed / size : 0.0);
  }
  return normal;
}

double height_along(const Grid& grid, const Normal& normal, const Vector& dofs) {
  return height_row(grid, normal).times(grid, dofs);
}

Scales sizes_of(const Iterate& iterate) { return sizes_given(iterate, natural_sizes(iterate)); }

void RecentSizes::add(const SteeredProblem& steered, const Iterate& iterate) {
  const Scales natural = natural_sizes(iterate);
  natural_size_ = natural[steered.varied_scale()];
  if (count(latest_) == remembered_points) {
    latest_.erase(latest_.begin());
  }
  latest_.push_back(sizes_given(iterate, natural));
}

Scales RecentSizes::for_step(const SteeredProblem& steered, const Scales& change) const {
  Scales sizes = change;
  for (const Scales& earlier : latest_) {
    for (int j = 0; j < count(earlier); ++j) {
      sizes[j] = std::max(sizes[j], earlier[j]);
    }
  }
  double& varied = sizes[steered.varied_scale()];
  varied = std::min(varied, steered.range());
  return sizes;
}

Scales RecentSizes::least_scales(const SteeredProblem& steered, const Scales& sizes) const {
  Scales least(sizes.size());
  const int varied = steered.varied_scale();
  least[varied] = std::min(
      least_parameter_share * (std::isfinite(natural_size_) ? natural_size_ : sizes[varied]),
      sizes[varied]);
  return least;
}

}  // namespace tiba::detail
