#include "adapt/refine_singular.hpp"

#include "adapt/splitting.hpp"
#include "step/direct.hpp"
#include "verdict/probe.hpp"
#include "verdict/refusals.hpp"
#include "verdict/singular.hpp"

namespace tiba::detail {
namespace {

/// Whatever the tolerance, the errors of the panels must not pass for an inconsistency. Below the
/// tighter bound, tails are noise.
constexpr double loosest_target = 1e-11;
constexpr double tightest_target = 1e-13;
/// A null space that so much refinement does not resolve is judged as it stands.
constexpr double most_growth = 16;
constexpr double spare_unknowns = 5e4;
constexpr int most_rounds = 200;
/// An unknown this small beside the largest has no part in the null vector.
constexpr double absent_share = 1e-13;

/// The solution's own size is meaningless here; the null vector's shape gives the scales.
void scale_by_null_vector(Iterate& iterate) {
  const Scales shape = magnitudes(iterate.grid(), iterate.solve(probe_forcing(iterate, 0)));
  const double overall = largest(shape.data(), count(shape));
  for (int j = 0; j < count(shape) && std::isfinite(overall); ++j) {
    iterate.scales[j] = shape[j] > absent_share * overall ? shape[j] / overall : 1.0;
  }
}

}  // namespace

std::optional<Outcome> refine_singular(FiniteProblem& problem, IteratePointer& iterate) {
  const double target = std::clamp(problem.tolerance, tightest_target, loosest_target);
  const double max_unknowns =
      std::min(problem.max_unknowns, most_growth * iterate->system.size() + spare_unknowns);
  for (int round = 0;; ++round) {
    scale_by_null_vector(*iterate);
    NullSpace null_space = find_null_space(*iterate, target);
    if (null_space.vectors.empty()) {
      iterate->measure();
      return std::nullopt;
    }
    if (std::optional<Outcome> refused = refusal_if_undecidable(problem, *iterate, null_space)) {
      return refused;
    }
    const Vector edges = split_edges(problem, iterate->system, null_space.tails, null_space.excess);
    if (edges.size() == null_space.tails.size() + 1 || round == most_rounds ||
        count(edges) * iterate->grid().cell_dofs > max_unknowns) {
      return singular_verdict(problem, *iterate, std::move(null_space), target);
    }
    if (!problem.proceed(iterate->grid(), unbounded)) {
      return stopped_outcome(problem, *iterate);
    }
    iterate = moved_to(std::move(iterate), edges);
    if (const Fault fault = solve_linear(problem, *iterate, false).fault) {
      return fault_outcome(problem, fault);
    }
  }
}

}  // namespace tiba::detail
