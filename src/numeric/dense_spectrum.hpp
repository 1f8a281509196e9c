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

}  // namespace tiba::detail
