#include "numeric/linear_fit.hpp"

#include <Eigen/Householder>
#include <Eigen/SVD>

namespace tiba::detail {

RowReduction::RowReduction(int columns)
    : columns_(columns), triangle_(static_cast<std::size_t>(columns) * columns) {}

void RowReduction::add(const Vector& block) {
  const int rows = count(block) / columns_;
  Eigen::Map<Eigen::MatrixXd> triangle(triangle_.data(), columns_, columns_);
  Eigen::MatrixXd stacked(columns_ + rows, columns_);
  stacked.topRows(columns_) = triangle;
  stacked.bottomRows(rows) = Eigen::Map<const Eigen::MatrixXd>(block.data(), rows, columns_);
  Vector workspace(columns_);
  for (int k = 0; k < columns_; ++k) {
    const int below = columns_ + rows - k;
    double factor = 0;
    double diagonal = 0;
    stacked.col(k).tail(below).makeHouseholderInPlace(factor, diagonal);
    stacked.bottomRightCorner(below, columns_ - k - 1)
        .applyHouseholderOnTheLeft(stacked.col(k).tail(below - 1), factor, workspace.data());
    stacked(k, k) = diagonal;
  }
  triangle = stacked.topRows(columns_).triangularView<Eigen::Upper>();
}

SingularValues singular_values(const Vector& matrix, int size) {
  const Eigen::JacobiSVD<Eigen::MatrixXd, Eigen::NoQRPreconditioner> svd(
      Eigen::Map<const Eigen::MatrixXd>(matrix.data(), size, size),
      Eigen::ComputeFullU | Eigen::ComputeFullV);
  const auto copied = [](const auto& entries) {
    return Vector(entries.data(), entries.data() + entries.size());
  };
  return {copied(svd.singularValues()), copied(svd.matrixU()), copied(svd.matrixV())};
}

}  // namespace tiba::detail
