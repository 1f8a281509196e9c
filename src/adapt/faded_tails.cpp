#include "adapt/faded_tails.hpp"

#include "verdict/probe.hpp"

namespace tiba::detail {
namespace {

/// The Jacobian was taken at values that err by up to the tolerance. It is sound if that error
/// could move the parameters by less than this share.
constexpr double harmless_move = 1e-4;
/// Each solve takes many digits off the noise, so a response within this factor is not made of it.
constexpr double settled_ratio = 1.5;
/// At sixteen digits each, these reach underflow.
constexpr int most_solves = 20;

double response_of_parameters(const Iterate& iterate) {
  const Vector response = iterate.solve(probe_forcing(iterate, 0));
  double most = all_finite(response) ? 0 : unbounded;
  for (int p = 0; p < iterate.layout().free_parameters; ++p) {
    most = std::max(most, std::abs(response[iterate.grid().function_dofs() + p]) /
                              iterate.scales[iterate.layout().unknowns + p]);
  }
  return most;
}

}  // namespace

GridResult converge_in_faded_tails(const FiniteProblem& problem, Iterate& iterate,
                                   const GridSolver& solver, double accuracy) {
  if (problem.model.linear || problem.layout.free_parameters == 0 ||
      largest(iterate.dofs.data(), iterate.grid().function_dofs()) == 0) {
    return {.converged = true};
  }
  double response = response_of_parameters(iterate);
  if (response * problem.tolerance < harmless_move) {
    return {.converged = true};
  }
  for (int solves = 0; solves < most_solves; ++solves) {
    if (iterate.noise > 0) {
      // A solve that has stalled would only do so again, on the same noise.
      add_scaled(iterate.dofs, -1, iterate.solve(iterate.system.residual));
    }
    const GridResult result = solver(iterate, accuracy);
    if (!result.converged) {
      return result;
    }
    const double before = std::exchange(response, response_of_parameters(iterate));
    if (response < settled_ratio * before && before < settled_ratio * response) {
      return result;
    }
  }
  return {};
}

}  // namespace tiba::detail
