// The paper's own method: its uniform grid, its interpolant and its matrices.
#include <Eigen/LU>
#include <tiba/paper.hpp>
#include <tiba/tiba.hpp>

#include "check.hpp"

using namespace tiba;
using namespace tiba::symbols;

int main() {
  const auto bvp = problem(d2(y) == -y, on(1, 3), y(1) == std::sin(1), d1(y)(3) == std::cos(3));
  const uniform_grid grid{.intervals = 128, .margin = 1.0};
  const Solution sol = solve(bvp, grid);
  const auto [phi, psi] = paper::phi_system(bvp, grid);
  const Function f = interpolate(exp(x), on(1, 3), uniform_grid{});

  const Eigen::VectorXd values = phi.partialPivLu().solve(psi);
  check("y(2) from the solver", sol(2), std::sin(2));
  check("y(2) from Phi", values[64], std::sin(2));
  check("the interpolant at 1.234", f(1.234), std::exp(1.234), 1e-11);
}
