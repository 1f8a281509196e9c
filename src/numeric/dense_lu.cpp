#include "numeric/dense_lu.hpp"

#include <Eigen/LU>

#include "numeric/permutation.hpp"

namespace tiba::detail {
namespace {

using Entry = std::complex<double>;
using ComplexView = Eigen::Map<Eigen::MatrixXcd>;
using ComplexBlock = Eigen::Ref<Eigen::MatrixXcd>;

/// Narrower blocks are not worth a product of matrices.
constexpr int narrowest_block = 8;

/// The same numbers, with a row for each real part and one for each imaginary part.
auto real_view(ComplexBlock block) {
  return Eigen::Map<Eigen::MatrixXd, 0, Eigen::OuterStride<>>(
      reinterpret_cast<double*>(block.data()), 2 * block.rows(), block.cols(),
      Eigen::OuterStride<>(2 * block.outerStride()));
}

/// c -= a b, as two real products. Eigen's complex one is half as fast.
void subtract_product(const ComplexBlock& c, const ComplexBlock& a, const ComplexBlock& b) {
  Eigen::MatrixXcd turned = a.unaryExpr([](Entry z) { return Entry(-z.imag(), z.real()); });
  real_view(c).noalias() -= real_view(a) * Eigen::MatrixXd(b.real());
  real_view(c).noalias() -= real_view(turned) * Eigen::MatrixXd(b.imag());
}

/// Multiplies b by the inverse of a unit lower triangle.
void forward_substitute(ComplexBlock lower, ComplexBlock b) {
  const Eigen::Index size = lower.rows();
  if (size > narrowest_block) {
    const Eigen::Index half = size / 2;
    forward_substitute(lower.topLeftCorner(half, half), b.topRows(half));
    subtract_product(b.bottomRows(size - half), lower.bottomLeftCorner(size - half, half),
                     b.topRows(half));
    forward_substitute(lower.bottomRightCorner(size - half, size - half),
                       b.bottomRows(size - half));
    return;
  }
  for (Eigen::Index c = 0; c < b.cols(); ++c) {
    for (Eigen::Index k = 0; k + 1 < size; ++k) {
      b.col(c).tail(size - k - 1) -= b(k, c) * lower.col(k).tail(size - k - 1);
    }
  }
}

}  // namespace

DenseLu::DenseLu(Vector matrix, int size) : factors_(std::move(matrix)) {
  Eigen::Map<Eigen::MatrixXd> view(factors_.data(), size, size);
  const Eigen::PartialPivLU<Eigen::Ref<Eigen::MatrixXd>> lu(view);
  const auto& rows = lu.permutationP().indices();
  destination_.assign(rows.begin(), rows.end());
  for (int i = 0; i < size; ++i) {
    if (view(i, i) == 0) {
      view(i, i) = epsilon;
      had_zero_pivot_ = true;
    }
  }
}

void DenseLu::solve(Vector& right_side) const {
  const int size = count(destination_);
  Vector work(size);
  for (int i = 0; i < size; ++i) {
    work[destination_[i]] = right_side[i];
  }
  const Eigen::Map<const Eigen::MatrixXd> factors(factors_.data(), size, size);
  Eigen::Map<Eigen::VectorXd> view(work.data(), size);
  factors.triangularView<Eigen::UnitLower>().solveInPlace(view);
  factors.triangularView<Eigen::Upper>().solveInPlace(view);
  right_side.swap(work);
}

int DenseLu::determinant_sign() const {
  return permutation_sign({destination_.begin(), destination_.end()}) *
         product_sign(factors_.data(), count(destination_), destination_.size() + 1);
}

ComplexLu::ComplexLu(Entries matrix, int size) : factors_(std::move(matrix)), swaps_(size) {
  factor_columns(0, size);
}

/// By halves. Rows are exchanged only within these columns.
void ComplexLu::factor_columns(int first, int width) {
  const int size = count(swaps_);
  ComplexView all(factors_.data(), size, size);
  if (width <= narrowest_block) {
    for (int k = first; k < first + width; ++k) {
      all.col(k)
          .tail(size - k)
          .unaryExpr([](Entry z) { return std::abs(z.real()) + std::abs(z.imag()); })
          .maxCoeff(&swaps_[k]);
      swaps_[k] += k;
      all.row(k).segment(first, width).swap(all.row(swaps_[k]).segment(first, width));
      if (all(k, k) == 0.0) {
        all(k, k) = epsilon;
        had_zero_pivot_ = true;
      }
      all.col(k).tail(size - k - 1) *= 1.0 / all(k, k);
      for (int c = k + 1; c < first + width; ++c) {
        all.col(c).tail(size - k - 1) -= all(k, c) * all.col(k).tail(size - k - 1);
      }
    }
    return;
  }
  const int middle = first + width / 2;
  const int end = first + width;
  const auto exchange = [&](int first_row, int end_row, int first_column, int end_column) {
    for (int c = first_column; c < end_column; ++c) {
      for (int k = first_row; k < end_row; ++k) {
        std::swap(all(k, c), all(swaps_[k], c));
      }
    }
  };
  factor_columns(first, middle - first);
  exchange(first, middle, middle, end);
  auto upper = all.block(first, middle, middle - first, end - middle);
  forward_substitute(all.block(first, first, middle - first, middle - first), upper);
  subtract_product(all.block(middle, middle, size - middle, end - middle),
                   all.block(middle, first, size - middle, middle - first), upper);
  factor_columns(middle, end - middle);
  exchange(middle, end, first, middle);
}

void ComplexLu::solve(Entries& right_side) const {
  const int size = count(swaps_);
  for (int k = 0; k < size; ++k) {
    std::swap(right_side[k], right_side[swaps_[k]]);
  }
  const Eigen::Map<const Eigen::MatrixXcd> factors(factors_.data(), size, size);
  Eigen::Map<Eigen::VectorXcd> view(right_side.data(), size);
  factors.triangularView<Eigen::UnitLower>().solveInPlace(view);
  factors.triangularView<Eigen::Upper>().solveInPlace(view);
}

}  // namespace tiba::detail
