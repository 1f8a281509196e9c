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

Small<double> real_parts_of_spectrum(std::span<const double> matrix, int size) {
  Small<double> parts;
  if (!all_finite(matrix.data(), count(matrix))) {
    return parts;
  }
  const auto add_parts = [&]<class Matrix>() {
    const Eigen::RealSchur<Matrix> schur(
        Matrix(Eigen::Map<const Matrix>(matrix.data(), size, size)), false);
    const Matrix& t = schur.matrixT();
    for (int i = 0; i < size && schur.info() == Eigen::Success; i = count(parts)) {
      const int last = i + 1 < size && t(i + 1, i) != 0 ? i + 1 : i;
      parts.insert(parts.end(), 1 + last - i, (t(i, i) + t(last, last)) / 2);
    }
  };
  if (size <= 8) {
    add_parts.operator()<Eigen::Matrix<double, -1, -1, 0, 8, 8>>();
  } else {
    add_parts.operator()<Eigen::MatrixXd>();
  }
  return parts;
}

}  // namespace tiba::detail
