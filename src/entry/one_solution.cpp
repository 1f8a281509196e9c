#include "entry/one_solution.hpp"

#include "ends/placing.hpp"
#include "ends/solve_for_ends.hpp"
#include "entry/capacity.hpp"
#include "infinite/solve_to_infinity.hpp"
#include "infinite/truncation.hpp"
#include "paper/uniform_solve.hpp"

namespace tiba::detail {

Outcome outcome_along(const SolverPath& path, Model& model, Effort& effort) {
  if (std::optional<Outcome> refused = admit(model)) {
    return *std::move(refused);
  }
  if (has_unknown_end(model)) {
    return solve_for_ends(model, effort);
  }
  if (!is_finite(model.interval)) {
    return solve_to_infinity(model, effort, path);
  }
  FiniteProblem problem(model, model.interval, effort);
  return model.grid ? solve_on_uniform_grid(problem, path) : path.on_panels(problem, nullptr);
}

}  // namespace tiba::detail
