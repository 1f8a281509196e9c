// Eigen's LU decomposition, compiled once.
#pragma once

#include "numeric/basics.hpp"

namespace tiba::detail {

class DenseLu {
 public:
  /// Factorises a matrix stored by columns, in place. A zero pivot is replaced by a tiny one.
  DenseLu(Vector matrix, int size);
  [[nodiscard]] bool had_zero_pivot() const { return had_zero_pivot_; }
  void solve(Vector& right_side) const;

 private:
  Vector factors_;
  std::vector<int> destination_;  // of each row
  bool had_zero_pivot_ = false;
};

}  // namespace tiba::detail
