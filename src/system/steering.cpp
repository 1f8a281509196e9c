#include "system/steering.hpp"

namespace tiba::detail {
namespace {

/// Adds the weights of one unknown at points of one cell.
void add_samples(const Grid& grid, int p, int unknown, std::span<const double> points,
                 const double* weights, Row& row) {
  const Cell& cell = grid.cells[p];
  Series24 moments{};
  for (int first = 0; first < count(points); first += panel_nodes) {
    std::array<double, panel_nodes> places{};
    std::array<double, panel_nodes> own{};
    for (int k = 0; k < std::min(panel_nodes, count(points) - first); ++k) {
      places[k] = std::clamp(cell.reference(points[first + k]), -1.0, 1.0);
      own[k] = weights[first + k];
      row.reach[unknown] += std::abs(own[k]);
    }
    simd().add_moments(places.data(), own.data(), moments.data());
  }
  const int order = grid.layout->order(unknown);
  const double* const series = cell.basis->series_matrix(order);
  double* const gradient = row.weights_on(grid, p, unknown);
  for (int c = 0; c < panel_nodes + order; ++c) {
    gradient[c] = dot(series + c * series_terms, moments.data(), series_terms);
  }
}

}  // namespace

Row height_row(const Grid& grid, const Normal& normal) {
  Row row;
  row.reset(*grid.layout);
  row.by_parameter = normal.by_parameter;
  const Vector& points = normal.points;
  for (int p = 0, first = 0, end = 0; p < grid.cell_count(); ++p, first = end) {
    while (end < count(points) && (points[end] < grid.cells[p].right || p == grid.end_cell(1))) {
      ++end;
    }
    for (int j = 0; j < grid.layout->unknowns && end > first; ++j) {
      // An unknown without weights stays out of the row, which keeps its zeros exact.
      if (const double* const weights = &normal.weights[j * points.size() + first];
          !all_zero(weights, end - first)) {
        add_samples(grid, p, j, std::span(points).subspan(first, end - first), weights, row);
      }
    }
  }
  return row;
}

}  // namespace tiba::detail
