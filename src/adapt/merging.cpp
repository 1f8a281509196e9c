#include "adapt/merging.hpp"

namespace tiba::detail {
namespace {

/// The last four terms of the fit must be left over to show that it has converged.
constexpr int most_terms = series_terms - 4;

/// How far a curve is from one polynomial of a panel's degree, over several panels.
double merging_error(const Curve& curve, int order, std::span<const double> edges) {
  const double left = edges.front();
  const double width = edges.back() - left;
  Series24 values;
  Series24 series;
  for (int i = 0; i < series_terms; ++i) {
    values[i] = value_at(curve, left + width * (1 + series_points()[i]) / 2);
  }
  fit_series(values.data(), series.data());
  std::fill(series.begin() + std::min(tail_degree + order, most_terms), series.end(), 0.0);
  double error = 0;
  for (int i = 0; i + 1 < count(edges); ++i) {
    const Vector& nodes = gauss_rule().nodes;
    std::array<double, panel_nodes> points;
    std::array<double, panel_nodes> fitted;
    for (int k = 0; k < panel_nodes; ++k) {
      points[k] = (2 * (edges[i] - left) + (edges[i + 1] - edges[i]) * (1 + nodes[k])) / width - 1;
    }
    simd().sum_series(series.data(), points.data(), panel_nodes, fitted.data());
    sample(curve, edges[i], edges[i + 1], nodes.data(), values.data());
    add_scaled(fitted.data(), -1, values.data(), panel_nodes);
    error = std::max(error, largest(fitted));
  }
  return error;
}

}  // namespace

Vector merged_edges(const FiniteProblem& problem, const Profile& profile, const Vector& edges,
                    double target) {
  Scales allowed;
  for (const CurvePointer& curve : profile.unknowns) {
    allowed.push_back(target * magnitude(*curve));
  }
  Vector kept{edges.front()};
  for (int i = 1; i < count(edges); ++i) {
    bool merges =
        !std::binary_search(problem.first_edges.begin(), problem.first_edges.end(), edges[i]);
    for (int j = 0; j < problem.layout.unknowns && merges; ++j) {
      merges = merging_error(*profile.unknowns[j], problem.layout.order(j),
                             std::span(edges).subspan(i - 1, 3)) <= allowed[j];
    }
    kept.push_back(edges[merges ? ++i : i]);
  }
  return kept;
}

}  // namespace tiba::detail
