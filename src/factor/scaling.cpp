#include "factor/scaling.hpp"

namespace tiba::detail {

Vector column_scales(const Grid& grid, const Scales& scales) {
  const Layout& layout = *grid.layout;
  Vector columns;
  columns.reserve(grid.size());
  for (int p = 0; p < grid.cell_count(); ++p) {
    for (int j = 0; j < layout.unknowns; ++j) {
      columns.insert(columns.end(), grid.nodes + layout.order(j), scales[j]);
    }
  }
  columns.insert(columns.end(), scales.begin() + layout.unknowns, scales.end());
  return columns;
}

Vector equilibrate(Vector& matrix, const Vector& columns) {
  const std::size_t size = columns.size();
  Vector rows(size);
  for (std::size_t c = 0; c < size; ++c) {
    for (std::size_t r = 0; r < size; ++r) {
      rows[r] = std::max(rows[r], std::abs(matrix[c * size + r] * columns[c]));
    }
  }
  for (double& row : rows) {
    row = row > near_underflow ? 1 / row : 1;
  }
  for (std::size_t c = 0; c < size; ++c) {
    for (std::size_t r = 0; r < size; ++r) {
      matrix[c * size + r] *= columns[c] * rows[r];
    }
  }
  return rows;
}

}  // namespace tiba::detail
