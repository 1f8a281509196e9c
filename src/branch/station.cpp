#include "branch/station.hpp"

#include "branch/zeros.hpp"
#include "step/newton.hpp"
#include "verdict/refusals.hpp"

namespace tiba::detail {
namespace {

/// A station's tangent is as good as this. One more step, with the factors that the tangent needs,
/// takes its dofs to rounding.
constexpr double loosest_station = 1e-10;

double accuracy_for(const FiniteProblem& problem) {
  return std::min(solve_margin * problem.tolerance, loosest_station);
}

}  // namespace

std::optional<Station> settle(const SteeredProblem& steered, FiniteProblem& problem,
                              IteratePointer iterate) {
  if (!steered.solve(problem, *iterate, accuracy_for(problem)).converged ||
      iterate->evaluate(problem, &iterate->dofs)) {
    return std::nullopt;
  }
  iterate->factor();
  if (iterate->noise == 0) {
    add_scaled(iterate->dofs, -1, iterate->solve(iterate->system.residual));
  }
  Vector rise(iterate->dofs.size());
  rise[iterate->system.condition_row(steered.steering.condition)] = 1;
  Vector tangent = iterate->solve(rise);
  if (!all_finite(tangent) || !all_finite(iterate->dofs)) {
    return std::nullopt;
  }
  if (!all_zero(iterate->least_scales.data(), iterate->layout().unknowns)) {
    clear_noise(problem, *iterate, iterate->dofs, 1);
    clear_noise(problem, *iterate, tangent, iterate->norm(tangent));
    iterate->measure();
  }
  const int orientation = iterate->solver->determinant_sign();
  return Station{std::move(iterate), std::move(tangent), orientation};
}

std::optional<Station> settle_through(SteeredProblem& steered, FiniteProblem& problem,
                                      const Grid& grid, Vector dofs) {
  steered.steering.height = height_row(grid, steered.steering.normal).times(grid, dofs);
  return settle(steered, problem, iterate_on(grid, std::move(dofs)));
}

IteratePointer iterate_on(const Grid& grid, Vector dofs) {
  auto iterate = std::make_unique<Iterate>(grid);
  iterate->dofs = std::move(dofs);
  return iterate;
}

Outcome solve_and_judge(const SteeredProblem& steered, FiniteProblem& problem,
                        IteratePointer& iterate) {
  const GridResult result = steered.solve(problem, *iterate, accuracy_for(problem));
  return result.converged ? steered.judge(problem, iterate)
                          : failed_solve_outcome(problem, *iterate, result.fault);
}

}  // namespace tiba::detail
