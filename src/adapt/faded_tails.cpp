#include "adapt/faded_tails.hpp"

#include "verdict/probe.hpp"

namespace tiba::detail {
namespace {

/// The Jacobian was taken at values that err by up to the tolerance. It is sound if that error
/// could move the parameters by less than this share.
constexpr double harmless_move = 1e-4;
/// Each solve takes many digits off the noise, so a response within this factor is not made of it.
constexpr double settled_ratio = 1.01;
/// At the tip of a dead core, as in y'' = sqrt(|y|), rounding always has a say in the Jacobian. A
/// tip is below the tolerance on less than this share of the interval, and a tail on more.
constexpr double settled_ratio_at_a_tip = 1.5;
constexpr double longest_tip = 0.25;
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

bool may_be_a_tip(const FiniteProblem& problem, const Iterate& iterate) {
  const Grid& grid = iterate.grid();
  bool may_be = problem.layout.has_moving_corner;
  for (int j = 0; j < problem.layout.unknowns && may_be; ++j) {
    double faded = 0;
    for (int p = 0; p < grid.cell_count(); ++p) {
      const double centre = grid.slots_at(p, 0, iterate.dofs)[problem.layout.slot(j, 0)];
      const bool has_faded = std::abs(centre) < problem.tolerance * iterate.scales[j];
      faded += has_faded ? 2 * grid.cells[p].half_width() : 0.0;
    }
    may_be = faded < longest_tip * grid.length();
  }
  return may_be;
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
    const double ratio = may_be_a_tip(problem, iterate) ? settled_ratio_at_a_tip : settled_ratio;
    if (response < ratio * before && before < ratio * response) {
      return result;
    }
  }
  return {};
}

}  // namespace tiba::detail
