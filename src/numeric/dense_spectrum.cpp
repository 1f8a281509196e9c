#include "numeric/dense_spectrum.hpp"

#include <Eigen/Eigenvalues>

namespace tiba::detail {

DenseSpectrum dense_spectrum(const Vector& matrix, int size, bool with_vectors) {
  if (size == 0 || !all_finite(matrix)) {
    return {};
  }
  const Eigen::MatrixXd copy = Eigen::Map<const Eigen::MatrixXd>(matrix.data(), size, size);
  const Eigen::EigenSolver<Eigen::MatrixXd> solver(copy, with_vectors);
  DenseSpectrum spectrum;
  if (solver.info() == Eigen::Success) {
    spectrum.values.assign(solver.eigenvalues().begin(), solver.eigenvalues().end());
    if (with_vectors) {
      const Eigen::MatrixXcd vectors = solver.eigenvectors();
      spectrum.vectors.assign(vectors.data(), vectors.data() + vectors.size());
    }
  }
  return spectrum;
}

DenseSpectrum dense_spectrum(const std::vector<std::complex<double>>& matrix, int size) {
  const Eigen::Map<const Eigen::MatrixXcd> entries(matrix.data(), size, size);
  if (std::all_of(matrix.begin(), matrix.end(), [](auto entry) { return entry.imag() == 0; })) {
    Vector real(matrix.size());
    std::transform(matrix.begin(), matrix.end(), real.begin(), [](auto z) { return z.real(); });
    return dense_spectrum(real, size, true);
  }
  if (!entries.allFinite()) {
    return {};
  }
  const Eigen::ComplexEigenSolver<Eigen::MatrixXcd> solver(entries);
  if (solver.info() != Eigen::Success) {
    return {};
  }
  const Eigen::MatrixXcd& vectors = solver.eigenvectors();
  return {{solver.eigenvalues().begin(), solver.eigenvalues().end()},
          {vectors.data(), vectors.data() + vectors.size()}};
}

}  // namespace tiba::detail
