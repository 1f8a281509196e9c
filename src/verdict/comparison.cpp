#include "verdict/comparison.hpp"

#include "verdict/refusals.hpp"

namespace tiba::detail {

Comparison compare_with_panels(const FiniteProblem& problem, Outcome candidate, bool converged,
                               const Outcome& on_panels) {
  Gap gap;
  if (converged && on_panels.status == Status::solved) {
    const Curve& own = *candidate.profile.unknowns[0];
    const Curve& other = *on_panels.profile.unknowns[0];
    gap = largest_mutual_difference(own, other);
    candidate.error = (gap.size == 0 ? 0.0 : gap.size / magnitude(other)) + on_panels.error;
  }
  return {problem, on_panels, std::move(candidate), converged, gap.at};
}

Finding panels_solve_the_problem(const Comparison& comparison) {
  if (comparison.on_panels.status == Status::solved) {
    return no_objection;
  }
  return refusal(comparison.on_panels);
}

Finding gmres_has_converged(const Comparison& comparison) {
  if (!comparison.gmres_fell_short ||
      (comparison.converged && comparison.candidate.error <= comparison.problem.tolerance)) {
    return no_objection;
  }
  return refusal(
      comparison.candidate, comparison.converged ? Status::inaccurate : Status::not_converged,
      "GMRES did not converge on the uniform grid, as happens when it is too coarse for "
      "the solution's waves; use more intervals, or leave out uniform_grid to use panels");
}

Finding grid_has_a_solution(const Comparison& comparison) {
  if (comparison.converged) {
    return no_objection;
  }
  return refusal(comparison.candidate,
                 comparison.problem.model.linear ? Status::inaccurate : Status::not_converged,
                 "no solution was found on the uniform grid, where it must also exist in "
                 "the margins; leave out uniform_grid to use panels, which find one");
}

Finding grid_agrees_with_panels(const Comparison& comparison) {
  const FiniteProblem& problem = comparison.problem;
  const bool enforced =
      problem.model.tolerance || !problem.model.grid.value_or(uniform_grid{}).intervals;
  if (!enforced || comparison.candidate.error <= problem.tolerance) {
    return no_objection;
  }
  return refusal(
      comparison.candidate, Status::inaccurate,
      missed_tolerance_text(problem.tolerance, {comparison.candidate.error, comparison.worst_place},
                            "the uniform grid does not resolve the solution or its margins; use "
                            "more intervals, or leave out uniform_grid to use panels"));
}

}  // namespace tiba::detail
