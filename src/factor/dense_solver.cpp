#include "factor/dense_solver.hpp"

#include <optional>

#include "numeric/dense_lu.hpp"
#include "system/complex_pairs.hpp"
#include "system/jacobian.hpp"

namespace tiba::detail {
namespace {

class DenseSolver final : public LinearSolver {
 public:
  void factor(const System& system, const Scales& scales) override {
    lu_.reset();
    complex_lu_.reset();
    Vector matrix = dense_jacobian(system);
    columns_ = column_scales(system.grid, scales);
    pairs_ = complex_pairs(system);
    if (pairs_.rows.empty()) {
      rows_ = equilibrate(matrix, columns_);
      had_zero_pivot = lu_.emplace(std::move(matrix), system.size()).had_zero_pivot();
    } else {
      had_zero_pivot =
          complex_lu_.emplace(complex_matrix(matrix), count(pairs_.rows)).had_zero_pivot();
    }
  }

  void solve(const System& /*system*/, const Vector& right_side, Vector& out) const override {
    out.resize(right_side.size());
    std::transform(rows_.begin(), rows_.end(), right_side.begin(), out.begin(), std::multiplies{});
    if (lu_) {
      lu_->solve(out);
    } else if (complex_lu_) {
      solve_in_pairs(*complex_lu_, out);
    }
    std::transform(out.begin(), out.end(), columns_.begin(), out.begin(), std::multiplies{});
  }

  /// The real form of a complex matrix has a positive determinant.
  [[nodiscard]] int determinant_sign() const override { return lu_ ? lu_->determinant_sign() : 1; }

 private:
  /// Equilibrated, from the columns of the real parts. It takes half the work to factorize.
  std::vector<Complex> complex_matrix(const Vector& matrix) {
    const std::size_t size = pairs_.rows.size();
    std::vector<Complex> entries(size * size);
    Vector row_sizes(size);
    for (std::size_t c = 0; c < size; ++c) {
      const double* const column = &matrix[pairs_.columns[c][0] * 2 * size];
      for (std::size_t r = 0; r < size; ++r) {
        const Complex entry = columns_[pairs_.columns[c][0]] *
                              Complex(column[pairs_.rows[r][0]], column[pairs_.rows[r][1]]);
        entries[c * size + r] = entry;
        row_sizes[r] = std::max({row_sizes[r], std::abs(entry.real()), std::abs(entry.imag())});
      }
    }
    rows_.resize(2 * size);
    for (std::size_t r = 0; r < size; ++r) {
      rows_[pairs_.rows[r][0]] = rows_[pairs_.rows[r][1]] =
          row_sizes[r] > near_underflow ? 1 / row_sizes[r] : 1;
    }
    for (std::size_t c = 0; c < size; ++c) {
      columns_[pairs_.columns[c][1]] = columns_[pairs_.columns[c][0]];
      for (std::size_t r = 0; r < size; ++r) {
        entries[c * size + r] *= rows_[pairs_.rows[r][0]];
      }
    }
    return entries;
  }

  void solve_in_pairs(const ComplexLu& lu, Vector& values) const {
    std::vector<Complex> whole(pairs_.rows.size());
    std::transform(
        pairs_.rows.begin(), pairs_.rows.end(), whole.begin(),
        [&values](const auto& pair) { return Complex(values[pair[0]], values[pair[1]]); });
    lu.solve(whole);
    for (int k = 0; k < count(whole); ++k) {
      values[pairs_.columns[k][0]] = whole[k].real();
      values[pairs_.columns[k][1]] = whole[k].imag();
    }
  }

  std::optional<DenseLu> lu_;
  std::optional<ComplexLu> complex_lu_;
  ComplexPairs pairs_;
  Vector rows_;
  Vector columns_;
};

}  // namespace

std::unique_ptr<LinearSolver> make_dense_solver() { return std::make_unique<DenseSolver>(); }

}  // namespace tiba::detail
