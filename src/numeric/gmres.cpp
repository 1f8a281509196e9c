#include <Eigen/Sparse>
#include <unsupported/Eigen/IterativeSolvers>

#include "numeric/dense.hpp"

namespace tiba::detail {
namespace {

/// As much of a matrix as Eigen's GMRES loop uses.
struct MatrixFree {
  const LinearMap& map;
  Eigen::Index size;

  [[nodiscard]] Eigen::Index rows() const { return size; }

  Eigen::VectorXd operator*(const Eigen::VectorXd& vector) const {
    Vector image;
    map(Vector(vector.begin(), vector.end()), image);
    return Eigen::Map<Eigen::VectorXd>(image.data(), size);
  }
};

}  // namespace

Vector gmres(const LinearMap& map, const Vector& right_side, double tolerance) {
  const Eigen::Index size = count(right_side);
  const double scale = largest(right_side);
  if (scale == 0) {
    return right_side;
  }
  // Long vectors come from fine grids, where the preconditioner is good and few are needed.
  const Eigen::Index restart = std::clamp<Eigen::Index>(1'500'000 / size, 20, 150);
  Eigen::Index iterations = 4 * restart;
  const Eigen::VectorXd scaled = Eigen::Map<const Eigen::VectorXd>(right_side.data(), size) / scale;
  Eigen::VectorXd solution = Eigen::VectorXd::Zero(size);
  Eigen::internal::gmres(MatrixFree{map, size}, scaled, solution, Eigen::IdentityPreconditioner(),
                         iterations, restart, tolerance);
  solution *= scale;
  return {solution.begin(), solution.end()};
}

}  // namespace tiba::detail
