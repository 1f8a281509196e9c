#include "verdict/moving_features.hpp"

#include "result/query.hpp"

namespace tiba::detail {
namespace {

/// Of the interval. The samples of so many pieces are under 0.5% of it apart.
constexpr int sampled_pieces = 16;
/// The outer samples stay this share of a piece inside it, since the data may be singular at an
/// edge.
constexpr double edge_clearance = 1e-6;
/// A residual this small beside the terms is the noise of the highest derivative.
constexpr double residual_noise = 1e-12;

/// The integral over the interval of the magnitudes of an equation's terms.
double term_size(const Iterate& iterate, int equation) {
  const Grid& grid = iterate.grid();
  double total = 0;
  for (int p = 0; p < grid.cell_count(); ++p) {
    for (const int index : iterate.layout().slots_read(equation)) {
      if (all_zero(iterate.system.partial(p, equation, index), panel_nodes)) {
        continue;
      }
      const Slot& slot = iterate.layout().slots[index];
      const double natural =
          iterate.scales[slot.unknown] / integer_power(grid.length(), slot.order);
      std::array<double, panel_nodes> values;
      grid.at_nodes(p, slot, iterate.dofs, values.data());
      for (int node = 0; node < panel_nodes; ++node) {
        total += grid.cells[p].half_width() * gauss_rule().weights[node] *
                 std::abs(iterate.system.partial(p, equation, index)[node]) *
                 (std::abs(values[node]) + (slot.depth == 0 ? natural : 0.0));
      }
    }
  }
  return total;
}

/// The integral of the magnitude of each residual, from samples that reach almost to the ends.
Vector residual_sizes(const FiniteProblem& problem, Query& query, const Small<int>& equations,
                      double left, double right) {
  const int pieces = static_cast<int>(
      std::ceil(sampled_pieces * (right - left) / (problem.domain.to - problem.domain.from)));
  const double width = (right - left) / pieces;
  Vector totals(equations.size());
  for (int piece = 0; piece < pieces; ++piece) {
    Series24 points;
    Series24 values;
    for (int i = 0; i < series_terms; ++i) {
      const double fraction = (1 + series_points()[i] / series_points().back()) / 2;
      points[i] = left + width * (piece + std::clamp(fraction, edge_clearance, 1 - edge_clearance));
    }
    for (int k = 0; k < count(equations); ++k) {
      query.evaluate(problem.layout.equation(equations[k]), points, Side::both, values.data());
      for (int i = 0; i < series_terms; ++i) {
        const double reach = points[std::min(i + 1, series_terms - 1)] - points[std::max(i - 1, 0)];
        totals[k] += std::isfinite(values[i]) ? std::abs(values[i]) * reach / 2 : 0.0;
      }
    }
  }
  return totals;
}

Excess residual_excess(const FiniteProblem& problem, const Iterate& iterate,
                       const Profile& profile) {
  Small<int> equations;
  Small<double> allowed;
  for (int i = 0; i < problem.layout.unknowns; ++i) {
    if (problem.layout.equation(i).moving_feature) {
      equations.push_back(i);
      allowed.push_back(std::max(problem.tolerance, residual_noise) * term_size(iterate, i));
    }
  }
  if (equations.empty()) {
    return {};
  }
  const auto answer = make_answer(problem.model, profile, problem.tolerance);
  Query query(*answer, problem.model.program);
  Excess excess(iterate.grid().cells.size());
  for (int p = 0; p < count(excess); ++p) {
    const Cell& cell = iterate.grid().cells[p];
    const Vector sizes = residual_sizes(problem, query, equations, cell.left, cell.right);
    for (int k = 0; k < count(equations); ++k) {
      excess[p] = std::max(excess[p], sizes[k] / allowed[k]);
    }
  }
  return excess;
}

}  // namespace

Finding moving_features_are_resolved(const Confirmation& confirmation) {
  Excess excess =
      residual_excess(confirmation.problem, confirmation.coarse, confirmation.candidate.profile);
  return split_marked(excess, false);
}

}  // namespace tiba::detail
