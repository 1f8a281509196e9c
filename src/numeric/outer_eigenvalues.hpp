// The rim of the spectrum of a sparse matrix, at a cost that grows only with its entries.
#pragma once

#include <complex>

#include "numeric/sparse_matrix.hpp"

namespace tiba::detail {

struct OuterEigenvalue {
  std::complex<double> value;
  bool is_sharp = true;  // otherwise it only shows how far the spectrum reaches
};

/// Every eigenvalue of each small block, and Ritz values of each large one. A block whose
/// eigenvalues are all below `negligible` may be left out. The entries must be finite.
std::vector<OuterEigenvalue> outer_eigenvalues(const SparseMatrix& matrix, double negligible);

}  // namespace tiba::detail
