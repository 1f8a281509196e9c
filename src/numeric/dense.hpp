// Eigen's dense decompositions, each compiled once. Matrices are stored by columns.
#pragma once

#include <complex>
#include <functional>

#include "numeric/basics.hpp"

namespace tiba::detail {

class DenseLu {
 public:
  /// Factorises in place. A zero pivot is replaced by a tiny one.
  DenseLu(Vector matrix, int size);
  [[nodiscard]] bool had_zero_pivot() const { return had_zero_pivot_; }
  void solve(Vector& right_side) const;

 private:
  Vector factors_;
  std::vector<int> destination_;  // of each row
  bool had_zero_pivot_ = false;
};

struct DenseSpectrum {
  std::vector<std::complex<double>> values;
  std::vector<std::complex<double>> vectors;  // of unit length, one after another
};

/// Empty if the iteration fails.
DenseSpectrum dense_spectrum(const Vector& matrix, int size, bool with_vectors);

using LinearMap = std::function<void(const Vector& in, Vector& out)>;

/// Solves map(solution) = right_side by restarted GMRES, to a relative residual of `tolerance`.
Vector gmres(const LinearMap& map, const Vector& right_side, double tolerance);

}  // namespace tiba::detail
