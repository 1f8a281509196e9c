#include "entry/all_solutions.hpp"

#include "ends/passes.hpp"
#include "ends/placing.hpp"
#include "ends/solve_for_ends.hpp"
#include "ends/stretched_model.hpp"
#include "infinite/solve_to_infinity.hpp"
#include "infinite/truncation.hpp"
#include "nonlinear/ceres_path.hpp"
#include "nonlinear/deflation.hpp"
#include "verdict/refusals.hpp"

namespace tiba::detail {
namespace {

/// Ends the search where there are infinitely many.
constexpr int most_solutions = 32;
/// An infinite interval is searched on some eight times its length scale: room for a solution to
/// decay, on panels that are still few.
constexpr int search_lengthenings = 3;

Vector stages_to_search(const Model& model) {
  Truncation truncation(model);
  for (int step = 0; step < search_lengthenings; ++step) {
    truncation.lengthen();
  }
  return truncation.stages();
}

std::vector<Outcome> solutions_on_known_interval(const Model& model, Effort& effort) {
  const bool finite = is_finite(model.interval);
  const Vector stages = finite ? Vector{} : stages_to_search(model);
  Model copy = model;
  FiniteProblem problem(copy, finite ? model.interval : Interval{stages.front(), stages.back()},
                        effort, false, stages);
  if (const std::optional<Outcome> refused = refusal_if_too_large(problem)) {
    throw_refusal(*refused);
  }
  const Outcome first = ceres_path.on_panels(problem, nullptr);
  std::vector<Outcome> found;
  keep_if_new(found, first, problem.tolerance);
  search_for_solutions(problem, first_start(problem, nullptr), found, most_solutions);
  if (found.empty() && first.status == Status::not_finite) {
    throw_refusal(first);
  }

  std::vector<Outcome> kept;
  for (Outcome& outcome : found) {
    if (!finite) {
      // Each gets the work for fallbacks that one solve has.
      effort.work = 0;
      outcome = solve_to_infinity(model, effort, ceres_path, &outcome.profile);
    }
    keep_if_new(kept, std::move(outcome), problem.tolerance);
  }
  return kept;
}

/// Those that a search from the first interval finds, and one from each of the others.
std::vector<Outcome> solutions_with_their_ends(const Model& model, Effort& effort) {
  const std::vector<Interval> starts = starting_intervals(model);
  const StretchedModel stretched(model, starts.front(), Corners::stay);
  std::vector<Outcome> kept;
  for (Outcome& found : solutions_on_known_interval(stretched.model, effort)) {
    stretched.restore(found);
    effort.work = 0;
    keep_if_new(kept,
                solve_from_interval(model, effort, interval_of(found.profile), &found.profile),
                tolerance_of(model));
  }
  for (int k = 0; k < count(starts) && count(kept) < most_solutions && !effort.stopped; ++k) {
    keep_if_new(kept, try_interval(model, effort, starts[k]), tolerance_of(model));
  }
  return kept;
}

}  // namespace

std::vector<Outcome> find_all_solutions(const Model& model, Effort& effort) {
  std::vector<Outcome> kept = has_unknown_end(model) ? solutions_with_their_ends(model, effort)
                                                     : solutions_on_known_interval(model, effort);
  std::stable_sort(kept.begin(), kept.end(), [](const Outcome& a, const Outcome& b) {
    return magnitude(*a.profile.unknowns[0]) < magnitude(*b.profile.unknowns[0]);
  });
  return kept;
}

}  // namespace tiba::detail
