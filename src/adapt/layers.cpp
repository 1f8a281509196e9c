#include "adapt/layers.hpp"

#include "adapt/edges.hpp"
#include "system/rates.hpp"

namespace tiba::detail {
namespace {

/// A layer is cut after this many e-folds, which one panel resolves. The next cut is further by the
/// ratio, at 36 e-folds, where the layer has fallen below rounding.
constexpr double first_layer_cut = 10;
constexpr double layer_cut_ratio = 3.6;
constexpr std::size_t most_layer_cuts = 2;
/// From the first number on, a tolerance needs only one cut, after the second number of e-folds.
/// One panel gives those six digits, and leaves a billionth of the layer.
constexpr double loose_tolerance = 1e-5;
constexpr double only_layer_cut = 21;
/// Of the panel. A cut further in is no better than halving, and might cross the other end's.
constexpr double farthest_layer_cut = 0.4;

/// A rate that rises by this factor from the middle of a panel to its edge is that of a wall.
constexpr double wall_rise = 10;

}  // namespace

bool is_boundary(const FiniteProblem& problem, double at) {
  const Vector& corners = problem.features.corners;
  return at == problem.domain.from || at == problem.domain.to ||
         std::binary_search(corners.begin(), corners.end(), at);
}

Small<double> layer_cuts(double rate, double width, double finest, double tolerance) {
  const double unit = std::max(1 / rate, finest);
  if (tolerance >= loose_tolerance && unit > finest &&
      only_layer_cut * unit < farthest_layer_cut * width) {
    return {only_layer_cut * unit};
  }
  Small<double> cuts;
  for (double distance = first_layer_cut * unit;
       distance < farthest_layer_cut * width && cuts.size() < most_layer_cuts;
       distance *= layer_cut_ratio) {
    cuts.push_back(distance);
  }
  return cuts;
}

Vector edges_for_outflow_layer(const FiniteProblem& problem, const System& system) {
  const Layout& layout = system.layout();
  if (layout.unknowns != 1 || layout.states != 2 || layout.has_integrals ||
      system.grid.cell_count() != 1 ||
      !all_zero(&system.residual[system.equation_row(0, 0)], panel_nodes)) {
    return {};
  }
  const Cell& cell = system.grid.cells.front();
  const double unit = stiff / cell.half_width();
  const double at_left = sum_of_rates(system, 0, 0).value_or(0);
  const double at_right = sum_of_rates(system, 0, panel_nodes - 1).value_or(0);
  const double rise = at_left / at_right;
  if (!(std::min(std::abs(at_left), std::abs(at_right)) > unit && rise < wall_rise &&
        rise > 1 / wall_rise)) {
    return {};
  }
  const bool is_left = at_left < 0;
  const double end = is_left ? cell.left : cell.right;
  const Rates rates = local_rates(system, 0, is_left ? 0 : panel_nodes - 1, unit);
  const double rate = is_left ? rates.decaying : rates.growing;
  if (!(rate > unit && rate * narrowest(system.grid, end) < 1) ||
      std::max(rates.oscillating, is_left ? rates.growing : rates.decaying) > unit) {
    return {};
  }
  Vector edges{cell.left, cell.right};
  for (const double distance : layer_cuts(rate, 2 * cell.half_width(), 0, problem.tolerance)) {
    edges.push_back(is_left ? end + distance : end - distance);
  }
  sort_distinct(edges);
  return edges;
}

bool is_wall(const System& system, int cell, int end) {
  const double unit = stiff / system.grid.cells[cell].half_width();
  const auto rate_at = [&](int node) {
    const Rates rates = local_rates(system, cell, node, unit);
    return std::min(rates.growing, rates.decaying);
  };
  const double inner = rate_at(panel_nodes / 2);
  return inner > unit && rate_at(end * (panel_nodes - 1)) > wall_rise * inner;
}

Vector edges_with_layers(const FiniteProblem& problem, const System& system) {
  Vector edges = system.grid.edges();
  for (int p = 0; p < system.grid.cell_count(); ++p) {
    const Cell& cell = system.grid.cells[p];
    if (!is_boundary(problem, cell.left) && !is_boundary(problem, cell.right)) {
      continue;
    }
    const double unit = stiff / cell.half_width();
    const Rates rates = local_rates(system, p, panel_nodes / 2, unit);
    for (const auto& [at, rate] :
         {std::pair(cell.left, rates.decaying), std::pair(cell.right, rates.growing)}) {
      if (rate > unit && is_boundary(problem, at) && !is_wall(system, p, at == cell.left ? 0 : 1)) {
        for (double distance = first_layer_cut * std::max(1 / rate, narrowest(system.grid, at));
             distance < farthest_layer_cut * 2 * cell.half_width(); distance *= layer_cut_ratio) {
          edges.push_back(at == cell.left ? at + distance : at - distance);
        }
      }
    }
  }
  sort_distinct(edges);
  return edges;
}

}  // namespace tiba::detail
