#include "paper/uniform_solve.hpp"

#include "factor/dense_solver.hpp"
#include "nonlinear/ceres_path.hpp"
#include "paper/gmres_solver.hpp"
#include "paper/uniform_basis.hpp"
#include "step/size_limits.hpp"
#include "tiba/solution.hpp"
#include "verdict/checklist.hpp"
#include "verdict/refusals.hpp"

namespace tiba::detail {
namespace {

/// Where the search for M ends with integral terms, whose cost grows as its cube.
constexpr int last_dense_cells = 1 << 10;
/// From this many nodes on, GMRES takes the place of the dense matrix, which is then the slower.
constexpr int fewest_gmres_nodes = 90;

/// The panels aim a digit below the tolerance, so that the grid's own error shows: at least at the
/// looser bound, and at most at the tighter, where rounding takes over. If they miss that, they
/// settle for half of the tolerance.
constexpr double reference_margin = 10;
constexpr double loosest_reference = 1e-11;
constexpr double tightest_reference = 1e-13;
constexpr double fallback_margin = 2;

/// Once the error is this small, doubling M should more than halve it. If that fails twice,
/// rounding has been reached.
constexpr double converging_error = 1e-6;
constexpr double least_gain = 2;
constexpr int most_stalls = 2;

void require_papers_class(const Layout& layout) {
  const bool simple = layout.unknowns == 1 && layout.states == 2 && layout.parameters == 0;
  if (!simple || !layout.cuts.empty()) {
    throw std::invalid_argument(
        "tiba: uniform_grid supports one second-order equation in a real unknown, with no "
        "unknown parameter, interface or jump under d1; leave it out to use panels");
  }
}

/// The panels' answer, as much more accurate than the tolerance as can be had.
Outcome reference_outcome(const FiniteProblem& problem, const SolverPath& path,
                          const Profile* start) {
  Model model = problem.model;
  model.on_progress = nullptr;
  model.max_unknowns.reset();
  Outcome outcome;
  for (const double tolerance :
       {std::clamp(problem.tolerance / reference_margin, tightest_reference, loosest_reference),
        problem.tolerance / fallback_margin}) {
    Effort effort;
    model.tolerance = tolerance;
    FiniteProblem check(model, problem.domain, effort);
    outcome = path.on_panels(check, start);
    if (outcome.status != Status::inaccurate) {
      break;
    }
  }
  return outcome;
}

class UniformSearch {
 public:
  UniformSearch(FiniteProblem& problem, const SolverPath& path) : problem_(problem), path_(path) {}

  Outcome attempt(int cells) {
    const UniformGeometry geometry(problem_.domain, problem_.model.grid.value_or(uniform_grid{}),
                                   cells);
    if (cells + 1 > problem_.max_unknowns) {
      return {Status::inaccurate, "a uniform grid of " + std::to_string(cells) +
                                      " intervals would pass " +
                                      limit_and_advice(problem_.model, problem_.max_unknowns) +
                                      "take fewer, or use panels"};
    }
    const UniformBasis basis(geometry);
    Iterate iterate = iterate_on(geometry, basis);
    const Profile start = start_for(cells);
    const GridResult result =
        path_.on_grid(problem_, iterate, start.unknowns.empty() ? nullptr : &start);
    if (result.fault) {
      return fault_outcome(problem_, result.fault);
    }
    Outcome outcome = outcome_of(problem_, iterate, Status::solved, "");
    if (!reference_) {
      reference_ =
          reference_outcome(problem_, path_, result.converged ? &outcome.profile : nullptr);
      if (!result.converged && !problem_.model.linear && reference_->status == Status::solved) {
        return attempt(cells);
      }
    }
    Comparison comparison =
        compare_with_panels(problem_, std::move(outcome), result.converged, *reference_);
    comparison.gmres_fell_short = iterate.solver->fell_short();
    const Finding objection = first_objection(uniform_grid_checks, comparison);
    outcome = objection ? objection->refusal() : std::move(comparison.candidate);
    outcome.sensitivities = reference_->sensitivities;
    return problem_.proceed(iterate.grid(), outcome.error) ? outcome
                                                           : stopped_outcome(problem_, iterate);
  }

  /// Whether a finer grid could change the status.
  [[nodiscard]] bool may_improve(const Outcome& outcome) const {
    return outcome.status != Status::solved && !problem_.effort.stopped &&
           (!reference_ || reference_->status == Status::solved);
  }

 private:
  [[nodiscard]] Iterate iterate_on(const UniformGeometry& geometry,
                                   const UniformBasis& basis) const {
    const bool dense = problem_.layout.has_integrals || basis.size() < fewest_gmres_nodes;
    return Iterate(uniform_cell(problem_.layout, geometry, basis),
                   dense ? make_dense_solver() : make_gmres_solver());
  }

  /// The panels' answer once there is one. Before that, a grid too large for Ceres starts from the
  /// largest that is not. It holds no curves if there is neither.
  Profile start_for(int cells) {
    if (reference_ && reference_->status == Status::solved) {
      return reference_->profile;
    }
    const Model& model = problem_.model;
    if (model.linear || cells <= most_ceres_intervals ||
        (model.earlier != nullptr && model.earlier->has_values())) {
      return {};
    }
    const UniformGeometry geometry(problem_.domain, model.grid.value_or(uniform_grid{}),
                                   most_ceres_intervals);
    const UniformBasis basis(geometry);
    Iterate coarse = iterate_on(geometry, basis);
    return path_.on_grid(problem_, coarse, nullptr).converged
               ? outcome_of(problem_, coarse, Status::solved, "").profile
               : Profile{};
  }

  FiniteProblem& problem_;
  const SolverPath& path_;
  std::optional<Outcome> reference_;
};

}  // namespace

Outcome solve_on_uniform_grid(FiniteProblem& problem, const SolverPath& path) {
  require_papers_class(problem.layout);
  UniformSearch search(problem, path);
  if (const auto cells = problem.model.grid->intervals) {
    return search.attempt(*cells);
  }
  const double limit =
      std::min<double>(problem.max_unknowns - 1,
                       problem.layout.has_integrals ? last_dense_cells : last_uniform_cells);
  Outcome best = search.attempt(first_uniform_cells);
  int stalls = 0;
  for (int cells = 2 * first_uniform_cells;
       cells <= limit && stalls < most_stalls && search.may_improve(best); cells *= 2) {
    Outcome next = search.attempt(cells);
    stalls += best.error < converging_error && next.error > best.error / least_gain ? 1 : 0;
    if (next.error <= best.error || !search.may_improve(next)) {
      best = std::move(next);
    }
  }
  return best;
}

}  // namespace tiba::detail
