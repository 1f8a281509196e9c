#include "branch/metric.hpp"

#include "step/couplings.hpp"

namespace tiba::detail {
namespace {

constexpr int remembered_points = 3;
/// A parameter below this share of the size at which it matters in the equations is near a zero of
/// its own, where its digits mean little.
constexpr double least_parameter_share = 1e-4;
/// An unknown that is below this share of its size at the points before is all but zero.
constexpr double least_share_at_event = 0.05;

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
  for (int j = 0; j < layout.unknowns; ++j) {
    double* const weights = &normal.weights[static_cast<std::size_t>(j) * samples];
    if (speeds[j] == 0) {
      continue;
    }
    double gain = 0;
    for (int p = 0; p < grid.cell_count(); ++p) {
      std::array<double, panel_nodes> values;
      grid.at_nodes(p, layout.slots[layout.slot(j, 0)], direction, values.data());
      for (int k = 0; k < panel_nodes; ++k) {
        const double relative = values[k] / sizes[j] / speeds[j];
        weights[p * panel_nodes + k] = gauss_rule().weights[k] * relative;
        gain += gauss_rule().weights[k] * relative * relative;
      }
    }
    const double factor = gain > 0 ? speeds[j] / speed / gain / sizes[j] : 0.0;
    std::transform(weights, weights + samples, weights, [factor](double w) { return factor * w; });
  }
  for (int p = 0; p < layout.free_parameters; ++p) {
    const double size = sizes[layout.unknowns + p];
    normal.by_parameter.push_back(
        size > 0 ? direction[grid.function_dofs() + p] / size / speed / size : 0.0);
  }
  return normal;
}

void RecentSizes::add(const SteeredProblem& steered, const Iterate& iterate) {
  const Couplings couplings(iterate.system, iterate.dofs, iterate.sizes);
  Scales sizes = iterate.sizes;
  for (int j = 0; j < count(sizes); ++j) {
    if (j < iterate.layout().unknowns) {
      sizes[j] = iterate.vanishes[j] ? iterate.scales[j] : sizes[j];
      continue;
    }
    const double natural = couplings.natural_size(j, Scales(sizes.size()), iterate.vanishes);
    sizes[j] = std::max(sizes[j], std::isfinite(natural) ? least_parameter_share * natural : 0.0);
    natural_size_ = j == steered.varied_scale() ? natural : natural_size_;
  }
  if (count(latest_) == remembered_points) {
    latest_.erase(latest_.begin());
  }
  latest_.push_back(std::move(sizes));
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

Scales least_scales_for_event(const SteeredProblem& steered, const Scales& sizes) {
  Scales least = steered.least_scales;
  for (int j = 0; j < count(least); ++j) {
    least[j] = j == steered.varied_scale() ? least[j] : least_share_at_event * sizes[j];
  }
  return least;
}

}  // namespace tiba::detail
