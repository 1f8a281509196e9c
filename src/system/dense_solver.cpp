#include <optional>

#include "numeric/dense.hpp"
#include "system/linear_solver.hpp"

namespace tiba::detail {
namespace {

class DenseSolver final : public LinearSolver {
 public:
  void factor(System& system, const Scales& scales) override {
    lu_.reset();
    Vector matrix = system.dense_jacobian();
    columns_ = column_scales(system.grid, scales);
    rows_ = equilibrate(matrix, columns_);
    had_zero_pivot = lu_.emplace(std::move(matrix), system.size()).had_zero_pivot();
  }

  void solve(const System& /*system*/, const Vector& right_side, Vector& out) const override {
    out.resize(right_side.size());
    std::transform(rows_.begin(), rows_.end(), right_side.begin(), out.begin(), std::multiplies{});
    if (lu_) {
      lu_->solve(out);
    }
    std::transform(out.begin(), out.end(), columns_.begin(), out.begin(), std::multiplies{});
  }

 private:
  std::optional<DenseLu> lu_;
  Vector rows_;
  Vector columns_;
};

}  // namespace

std::unique_ptr<LinearSolver> make_dense_solver() { return std::make_unique<DenseSolver>(); }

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
    row = row > 1e-300 ? 1 / row : 1;
  }
  for (std::size_t c = 0; c < size; ++c) {
    for (std::size_t r = 0; r < size; ++r) {
      matrix[c * size + r] *= columns[c] * rows[r];
    }
  }
  return rows;
}

}  // namespace tiba::detail
