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

Vector natural_column_scales(const Grid& grid, const Scales& scales, const Vector& dofs) {
  Vector columns = column_scales(grid, scales);
  for (const Slot& slot : grid.layout->slots) {
    if (slot.order == 0 || slot.depth == 0 || grid.is_uniform()) {
      continue;
    }
    const auto constant = [&](int p) {
      return grid.offset(p, slot.unknown) + grid.nodes + slot.depth - 1;
    };
    double size = scales[slot.unknown] * integer_power(2 / grid.length(), slot.order);
    for (int p = 0; p < grid.cell_count(); ++p) {
      size = std::max(size, std::abs(dofs[constant(p)]) * grid.cells[p].stretch(slot.order));
    }
    for (int p = 0; p < grid.cell_count(); ++p) {
      const double own = std::min(scales[slot.unknown], size / grid.cells[p].stretch(slot.order));
      columns[constant(p)] = own;
      std::fill_n(&columns[grid.offset(p, slot.unknown)], slot.depth == 1 ? grid.nodes : 0, own);
    }
  }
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
