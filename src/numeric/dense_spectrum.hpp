// Eigen's eigenvalue solver for dense matrices, compiled once.
#pragma once

#include <complex>

#include "numeric/basics.hpp"

namespace tiba::detail {

struct DenseSpectrum {
  std::vector<std::complex<double>> values;
  std::vector<std::complex<double>> vectors;  // of unit length, one after another
};

/// For a matrix stored by columns. Empty if the iteration fails.
DenseSpectrum dense_spectrum(const Vector& matrix, int size, bool with_vectors);

/// The same with vectors. If every entry is real, so is the arithmetic, and eigenvalues are then
/// exactly real or come in conjugate pairs.
DenseSpectrum dense_spectrum(const std::vector<std::complex<double>>& matrix, int size);

}  // namespace tiba::detail
