#include "numeric/dense_lu.hpp"

#include <Eigen/LU>

namespace tiba::detail {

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

}  // namespace tiba::detail
