// Eigen's LU decomposition, compiled once.
#pragma once

#include <complex>

#include "numeric/basics.hpp"

namespace tiba::detail {

class DenseLu {
 public:
  /// Factorises a matrix stored by columns, in place. A zero pivot is replaced by a tiny one.
  DenseLu(Vector matrix, int size);
  [[nodiscard]] bool had_zero_pivot() const { return had_zero_pivot_; }
  void solve(Vector& right_side) const;
  [[nodiscard]] int determinant_sign() const;

 private:
  Vector factors_;
  std::vector<int> destination_;  // of each row
  bool had_zero_pivot_ = false;
};

/// The same for a complex matrix, in half the time that its real form would take.
class ComplexLu {
 public:
  using Entries = std::vector<std::complex<double>>;

  ComplexLu(Entries matrix, int size);
  [[nodiscard]] bool had_zero_pivot() const { return had_zero_pivot_; }
  void solve(Entries& right_side) const;

 private:
  void factor_columns(int first, int width);

  Entries factors_;
  std::vector<int> swaps_;  // the row that each was exchanged with, in turn
  bool had_zero_pivot_ = false;
};

}  // namespace tiba::detail
