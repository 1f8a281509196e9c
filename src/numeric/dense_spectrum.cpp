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

}  // namespace tiba::detail
