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

/// The error on the paper's grid, or without FFTW, zero for a refusal that names the option.
template <class Problem>
double on_uniform_grid(const Problem& problem, [[maybe_unused]] double at_middle) {
#ifdef EXPECT_FFTW
  return abs(solve(problem, uniform_grid{})(0.5) - at_middle);
#else
  try {
    solve(problem, uniform_grid{});
  } catch (const invalid_argument& error) {
    return string(error.what()).find("TIBA_WITH_FFTW") == string::npos ? 1 : 0;
  }
  return 1;
#endif
}

int main() {
  const auto bratu = problem(d2(y) + exp(y) == 0, on(0, 1), y(0) == 0, y(1) == 0);
  const auto line = problem(d2(y) == 0, on(1, 3), y(1) == 1, y(3) == 3);
  const auto [phi, psi] = paper::phi_system(line, {.intervals = 32, .margin = 1.0});
  const Eigen::VectorXd by_lu = phi.partialPivLu().solve(psi);
  Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor> by_rows;
  by_rows = phi;
  const Eigen::VectorXd by_qr = by_rows.householderQr().solve(psi);
  constexpr parameter<"lambda"> lambda;
  const auto modes = eigenpairs(-d2(y) == lambda * y, on(0, 1), y(0) == 0, y(1) == 0, lowest(1));

  const double error =
      abs(by_lu[16] - 2) + abs(by_qr[16] - 2) + abs(solve(bratu)(0.5) - 0.1405392144) +
      on_uniform_grid(bratu, 0.1405392144) + abs(sqrt(modes.at(0).value) - acos(-1.0));
  cout << "error beside Eigen: " << error << '\n';
  return error < 1e-8 ? 0 : 1;
}
