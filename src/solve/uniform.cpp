// Solves on the paper's grid. One grid cannot judge itself: it sees neither a source between its
// nodes nor, at a given M, the difference between singular and well-posed. So the error estimate
// and the verdict come from a comparison with the panels, which cost far less.
#include "grid/uniform_basis.hpp"
#include "solve/drivers.hpp"

namespace tiba::detail {
namespace {

constexpr int most_cells = 1 << 16;
constexpr int most_dense_cells = 1 << 10;

void require_papers_class(const Layout& layout) {
  const bool simple = layout.unknowns == 1 && layout.states == 2 && layout.parameters == 0;
  if (!simple || !layout.cuts.empty()) {
    throw std::invalid_argument(
        "tiba: uniform_grid supports one second-order equation with no parameter and no interface; "
        "leave it out to use panels");
  }
}

/// The panels' answer, as much more accurate than the tolerance as can be had.
Outcome reference_outcome(const Job& job, const Method& method, const Profile* start) {
  Model model = job.model;
  model.on_progress = nullptr;
  model.max_unknowns.reset();
  Outcome outcome;
  for (const double tolerance : {std::clamp(job.tolerance / 10, 1e-13, 1e-11), job.tolerance / 2}) {
    Tally tally;
    model.tolerance = tolerance;
    Job check(model, job.domain, tally);
    outcome = method.on_panels(check, start);
    if (outcome.status != Status::inaccurate) {
      break;
    }
  }
  return outcome;
}

class UniformSearch {
 public:
  UniformSearch(Job& job, const Method& method) : job_(job), method_(method) {}

  Outcome attempt(int cells) {
    const UniformGeometry geometry(job_.domain, job_.model.grid.value_or(uniform_grid{}), cells);
    if (cells + 1 > job_.max_unknowns) {
      return {Status::inaccurate, "a uniform grid of " + std::to_string(cells) +
                                      " intervals would pass max_unknowns = " +
                                      place(job_.max_unknowns) + "; raise it, or use panels"};
    }
    const UniformBasis basis(geometry);
    Iterate iterate(uniform_cell(job_.layout, geometry, basis));
    const bool warm = reference_ && reference_->status == Status::solved;
    const Correction correction =
        method_.on_grid(job_, iterate, warm ? &reference_->profile : nullptr);
    if (correction.fault) {
      return fault_outcome(job_, correction.fault);
    }
    Outcome outcome = outcome_of(job_, iterate, Status::solved, "");
    if (!reference_) {
      reference_ =
          reference_outcome(job_, method_, correction.converged ? &outcome.profile : nullptr);
      if (!correction.converged && !job_.model.linear && reference_->status == Status::solved) {
        return attempt(cells);
      }
    }
    judge(outcome, correction.converged);
    return job_.proceed(iterate.grid(), outcome.error) ? outcome : stopped_outcome(job_, iterate);
  }

  /// Whether a finer grid could change the status.
  [[nodiscard]] bool may_improve(const Outcome& outcome) const {
    return outcome.status != Status::solved && !job_.tally.stopped &&
           (!reference_ || reference_->status == Status::solved);
  }

 private:
  void judge(Outcome& outcome, bool converged) const {
    const Outcome& reference = *reference_;
    const bool enforced = job_.model.tolerance || !job_.model.grid->intervals;
    if (reference.status != Status::solved) {
      outcome = reference;
    } else if (!converged) {
      outcome.status = job_.model.linear ? Status::inaccurate : Status::not_converged;
      outcome.message =
          "no solution was found on the uniform grid, where it must also exist in "
          "the margins; leave out uniform_grid to use panels, which find one";
    } else {
      const Curve& own = *outcome.profile.unknowns[0];
      const Curve& other = *reference.profile.unknowns[0];
      const Gap gap = std::max(largest_difference(own, other), largest_difference(other, own),
                               [](const Gap& a, const Gap& b) { return a.size < b.size; });
      outcome.error = (gap.size == 0 ? 0.0 : gap.size / magnitude(other)) + reference.error;
      if (enforced && !(outcome.error <= job_.tolerance)) {
        outcome.status = Status::inaccurate;
        outcome.message = "the error estimate " + brief(outcome.error) + " misses the tolerance " +
                          brief(job_.tolerance) + ", worst near x = " + place(gap.at) +
                          ": the uniform grid does not resolve the solution or its margins; use "
                          "more intervals, or leave out uniform_grid to use panels";
      }
    }
  }

  Job& job_;
  const Method& method_;
  std::optional<Outcome> reference_;
};

}  // namespace

Outcome solve_on_uniform_grid(Job& job, const Method& method) {
  require_papers_class(job.layout);
  UniformSearch search(job, method);
  if (const auto cells = job.model.grid->intervals) {
    return search.attempt(*cells);
  }
  const double limit = std::min<double>(job.max_unknowns - 1,
                                        job.layout.has_integrals ? most_dense_cells : most_cells);
  Outcome best = search.attempt(first_uniform_cells);
  int stalls = 0;
  for (int cells = 2 * first_uniform_cells;
       cells <= limit && stalls < 2 && search.may_improve(best); cells *= 2) {
    Outcome next = search.attempt(cells);
    stalls += best.error < 1e-6 && next.error > best.error / 2 ? 1 : 0;
    if (next.error <= best.error || !search.may_improve(next)) {
      best = std::move(next);
    }
  }
  return best;
}

}  // namespace tiba::detail
