#include "entry/direct_path.hpp"

#include "adapt/layers.hpp"
#include "adapt/refine.hpp"
#include "adapt/targets.hpp"
#include "step/direct.hpp"
#include "verdict/checklist.hpp"
#include "verdict/refusals.hpp"

namespace tiba::detail {
namespace {

/// Evaluates the iterate at zero, on other panels if that shows an outflow layer.
Fault evaluate_first_panels(FiniteProblem& problem, IteratePointer& iterate) {
  if (const Fault fault = iterate->evaluate(problem, nullptr)) {
    return fault;
  }
  const Vector edges = edges_for_outflow_layer(problem, iterate->system);
  if (count(edges) <= 2 || count(edges) * iterate->grid().cell_dofs >= problem.max_unknowns) {
    return {};
  }
  iterate = copied_to(*iterate, edges);
  return iterate->evaluate(problem, nullptr);
}

Outcome direct_on_panels(FiniteProblem& problem, const Profile* start) {
  if (std::optional<Outcome> refused = refusal_if_too_large(problem)) {
    return *std::move(refused);
  }
  Vector edges = problem.first_edges;
  if (start != nullptr) {
    edges = edges_from({edges, start->unknowns[0]->mesh->landmarks}, edges.front(), edges.back());
  }
  auto iterate = make_iterate(Grid(problem.layout, edges));
  if (const Fault fault = evaluate_first_panels(problem, iterate)) {
    return fault_outcome(problem, fault);
  }
  const double first_accuracy = Targets::for_tolerance(problem.tolerance).solve_accuracy();
  solve_evaluated(*iterate, first_accuracy < unpolished_accuracy);
  const Linearization equations{problem, *iterate};
  if (const Finding objection = first_objection(equation_checks, equations)) {
    return objection->refusal();
  }
  const GridSolver solver = [&problem](Iterate& on, double accuracy) {
    return solve_linear(problem, on, accuracy < unpolished_accuracy);
  };
  return refine_until_judged(problem, iterate, solver, problem.max_unknowns);
}

GridResult direct_on_grid(FiniteProblem& problem, Iterate& iterate, const Profile* /*start*/) {
  return solve_linear(problem, iterate, true);
}

}  // namespace

const SolverPath direct_path{direct_on_panels, direct_on_grid};

}  // namespace tiba::detail
