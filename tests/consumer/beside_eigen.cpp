// Uses the same Eigen templates as tiba and Ceres do, so that the linker has two copies of each
// to choose from, perhaps built for different alignments.
#include <Eigen/Dense>
#include <cmath>
#include <iostream>
#include <tiba/paper.hpp>
#include <tiba/tiba.hpp>

#if defined(CERES_PUBLIC_SOLVER_H_) || defined(CERES_PUBLIC_PROBLEM_H_) || defined(FFTW3_H)
#error "tiba's headers must not bring in the solvers of Ceres or FFTW"
#endif

using namespace std;
using namespace tiba;
using namespace tiba::symbols;

namespace {

constexpr double bratu_peak = 0.1405392144;

auto bratu() { return problem(d2(y) + exp(y) == 0, on(0, 1), y(0) == 0, y(1) == 0); }

/// For a system whose solution is 2 in the middle.
double error_of_eigen(const Eigen::MatrixXd& matrix, const Eigen::VectorXd& right_side) {
  const Eigen::VectorXd by_lu = matrix.partialPivLu().solve(right_side);
  Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor> by_rows;
  by_rows = matrix;
  const Eigen::VectorXd by_qr = by_rows.householderQr().solve(right_side);
  const Eigen::Index middle = right_side.size() / 2;
  return abs(by_lu[middle] - 2) + abs(by_qr[middle] - 2);
}

/// Eight panels are too many for the tiny solver in tiba, and so reach the library of Ceres.
double error_of_compiled_ceres() {
  const auto sol = solve(bratu(), breakpoints(0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875));
  return sol.report().ceres_iterations > 0 ? abs(sol(0.5) - bratu_peak) : 1;
}

#ifdef EXPECT_FFTW
double error_on_papers_grid() {
  const auto line = problem(d2(y) == 0, on(1, 3), y(1) == 1, y(3) == 3);
  const auto [phi, psi] = paper::phi_system(line, {.intervals = 32, .margin = 1.0});
  return error_of_eigen(phi, psi) + abs(solve(bratu(), uniform_grid{})(0.5) - bratu_peak);
}
#else
/// Anything but a refusal that names the option is an error.
double error_on_papers_grid() {
  try {
    solve(bratu(), uniform_grid{});
  } catch (const invalid_argument& error) {
    return string(error.what()).find("TIBA_WITH_FFTW") == string::npos ? 1 : 0;
  }
  return 1;
}
#endif

}  // namespace

int main() {
  const Eigen::MatrixXd theta = paper::theta_matrix(32);
  constexpr parameter<"lambda"> lambda;
  const auto modes = eigenpairs(-d2(y) == lambda * y, on(0, 1), y(0) == 0, y(1) == 0, lowest(1));

  const double error = error_of_eigen(theta, theta * Eigen::VectorXd::Constant(31, 2)) +
                       error_on_papers_grid() + error_of_compiled_ceres() +
                       abs(solve(bratu())(0.5) - bratu_peak) +
                       abs(sqrt(modes.at(0).value) - acos(-1.0));
  cout << "error beside Eigen: " << error << '\n';
  return error < 1e-8 ? 0 : 1;
}
