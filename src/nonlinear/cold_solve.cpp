#include "nonlinear/cold_solve.hpp"

#include "nonlinear/least_squares.hpp"
#include "step/newton.hpp"

namespace tiba::detail {
namespace {

/// Ceres's dense steps are dear, so Newton's method takes over once the residual has halved.
constexpr double ceres_reduction = 0.25;
/// Far from a solution, heavy damping and many steps are normal.
constexpr NewtonLimits cold_limits{.max_steps = 40, .least_damping = 1e-3};
/// However loose the tolerance, quadratic convergence must be seen before a start is trusted.
constexpr double loosest_cold_solve = 1e-7;

}  // namespace

GridResult solve_from_cold(FiniteProblem& problem, Iterate& iterate, int ceres_steps) {
  if (const Fault fault = iterate.evaluate(problem, &iterate.dofs)) {
    return {.fault = fault};
  }
  if (iterate.system.size() <= most_ceres_unknowns) {
    minimise_residual(problem, iterate, ceres_reduction, ceres_steps);
  }
  return newton(problem, iterate,
                {solve_margin * std::min(problem.tolerance, loosest_cold_solve), cold_limits});
}

}  // namespace tiba::detail
