#include "numeric/gmres.hpp"

#include <Eigen/Sparse>
#include <unsupported/Eigen/IterativeSolvers>

namespace tiba::detail {
namespace {

/// The Krylov basis holds about this many numbers, or 12 MB. Long vectors come from fine grids,
/// where the preconditioner is good and few are needed.
constexpr Eigen::Index basis_budget = 1'500'000;
/// Restarting sooner stalls; restarting later spends the time on orthogonalising.
constexpr Eigen::Index shortest_cycle = 20;
constexpr Eigen::Index longest_cycle = 150;
/// What has not converged after this many cycles is stagnating.
constexpr Eigen::Index most_cycles = 4;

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
  const Eigen::Index restart = std::clamp(basis_budget / size, shortest_cycle, longest_cycle);
  Eigen::Index iterations = most_cycles * restart;
  const Eigen::VectorXd scaled = Eigen::Map<const Eigen::VectorXd>(right_side.data(), size) / scale;
  Eigen::VectorXd solution = Eigen::VectorXd::Zero(size);
  Eigen::internal::gmres(MatrixFree{map, size}, scaled, solution, Eigen::IdentityPreconditioner(),
                         iterations, restart, tolerance);
  solution *= scale;
  return {solution.begin(), solution.end()};
}

}  // namespace tiba::detail
