// The two methods that the paper compares itself with. Each returns its values at the points in
// [1, 3] of the paper's grid of `cells` cells.
#pragma once

#include "cases/paper_problems.hpp"

namespace baselines {

/// Shooting with one classical Runge-Kutta step for each cell.
std::vector<double> shooting(const zou::Problem& problem, int cells);

/// TIBO: minimises |Z - F|^2 over Z, from the shooting solution.
std::vector<double> tibo(const zou::Problem& problem, int cells);

using State = std::array<double, 2>;  // y, y'

/// The shooting solution's states, on the whole grid with its margins.
std::vector<State> shooting_states(const zou::Problem& problem, int cells);

/// The solution of a 2 by 2 system, whose rows each end in their right side.
inline State solve_pair(const std::array<std::array<double, 3>, 2>& rows) {
  const auto& [a, b] = rows;
  const double determinant = a[0] * b[1] - a[1] * b[0];
  return {(a[2] * b[1] - a[1] * b[2]) / determinant, (a[0] * b[2] - a[2] * b[0]) / determinant};
}

}  // namespace baselines
