#include "adapt/refine.hpp"

#include "adapt/drafts.hpp"
#include "adapt/edges.hpp"
#include "adapt/faded_tails.hpp"
#include "adapt/hopeless.hpp"
#include "adapt/refine_singular.hpp"
#include "adapt/sensitivity_watch.hpp"
#include "adapt/splitting.hpp"
#include "adapt/straddling.hpp"
#include "adapt/targets.hpp"
#include "step/size_limits.hpp"
#include "system/conversion.hpp"
#include "verdict/checklist.hpp"
#include "verdict/refusals.hpp"

namespace tiba::detail {
namespace {

/// Only a guard: the descent to the narrowest panel takes at most three hundred.
constexpr int most_splits = 1000;
/// A check stalls if it does not halve the least difference so far. Noise does so now and then,
/// but this many in a row mean that refining is no help. A search for a null space that finds none
/// counts as a stall too.
constexpr double least_gain = 2;
constexpr int most_stalls = 5;

/// Beyond this share of the default limit on the size, each round takes a good part of a second.
constexpr double dear_share = 0.02;
/// Refinement that still has a larger error, after this many times the work for fallbacks, ends.
constexpr double no_digits = 1e-2;
constexpr double most_work_limits = 2;

/// Once a solution is confirmed, its sensitivities may take this many times its unknowns, and some.
/// In all their rounds together they may take the second factor of that.
constexpr double sensitivity_growth = 16;
constexpr double spare_sensitivity_unknowns = 1e5;
constexpr double sensitivity_rounds = 4;

/// What a step of the loop did.
enum class Change { none, refined, ended };

class Refiner {
 public:
  Refiner(FiniteProblem& problem, IteratePointer& iterate, const GridSolver& solver,
          double max_unknowns, Targets targets)
      : problem_(problem),
        current_(iterate),
        solver_(solver),
        max_unknowns_(max_unknowns),
        targets_(targets),
        estimate_{unbounded, problem.domain.from} {}

  Outcome until_judged() {
    if (problem_.model.wants_sensitivities) {
      watch_.emplace(problem_);
    }
    for (Change change = Change::refined; change != Change::ended;) {
      change = meet_targets();
      change = change == Change::none ? check_conditioning() : change;
      change = change == Change::none ? check_accuracy() : change;
    }
    return watch_ && watch_->has_solution() ? watch_->result(outcome_) : std::move(outcome_);
  }

  Change meet_targets() {
    const Tails tails = current_tails();
    const Excess excess = targets_.excess(grid(), tails);
    if (!targets_.were_tightened()) {
      estimate_.size = targets_.suggested_error(excess);
    }
    if (!problem_.proceed(grid(), estimate_.size, current_->system.continuation_factor)) {
      return end_with(stopped_outcome(problem_, *current_));
    }
    const Change change =
        misses_anywhere(excess) && chases_noise(tails) ? Change::none : split(tails, excess);
    return change == Change::none && std::exchange(current_->is_draft, false) ? solve() : change;
  }

 private:
  [[nodiscard]] bool seeks_sensitivities() const { return watch_ && watch_->has_solution(); }

  Tails current_tails() {
    Tails tails = tails_of(grid(), current_->dofs, current_->scales);
    if (watch_ && watch_->has_solution()) {
      watch_->add_tails(*current_, tails);
    }
    return tails;
  }

  [[nodiscard]] bool chases_noise(const Tails& tails) const {
    return grid().size() > dear_share * max_unknowns_ && !problem_.model.max_unknowns &&
           data_stays_rough(current_->system, tails, max_unknowns_);
  }

  [[nodiscard]] const Grid& grid() const { return current_->grid(); }

  Change check_conditioning() {
    const std::optional<Probe> probe = take_probe(problem_, *current_, seeks_sensitivities());
    if (!probe) {
      return Change::none;
    }
    amplification_ = probe->amplification;
    singular_probes_ += probe->looks_singular ? 1 : 0;
    return submit(Probed{problem_, *current_, *probe, singular_probes_}, conditioning_checks);
  }

  Change check_accuracy() {
    if (2.0 * grid().function_dofs() + problem_.layout.free_parameters > max_unknowns_) {
      estimate_.size = unbounded;
      return move_to(halved_edges(grid()));
    }
    const IteratePointer fine = copied_to(*current_, straddling_halves(current_->system));
    GridResult result = solver_(*fine, targets_.solve_accuracy());
    if (result.converged) {
      result = converge_in_faded_tails(problem_, *fine, solver_, targets_.solve_accuracy());
    }
    if (!result.converged) {
      return end_with(failed_solve_outcome(problem_, *current_, result.fault));
    }
    IteratePointer wider;
    Confirmation confirmation =
        estimate_error(problem_, *current_, *fine, solve_uncrowded(wider), amplification_);
    confirmation.uncrowded = wider.get();
    estimate_.size = confirmation.candidate.error;
    const Change change = submit(confirmation, accuracy_checks);
    if (change != Change::none) {
      return change;
    }
    return watch_ ? check_sensitivities(*watch_, confirmation, *fine, wider.get())
                  : end_with(std::move(confirmation.candidate));
  }

  /// From here on the watch holds a solution, whatever becomes of the refinement.
  Change check_sensitivities(SensitivityWatch& watch, Confirmation& confirmation, Iterate& fine,
                             Iterate* wider) {
    const bool is_first = !watch.has_solution();
    if (is_first) {
      max_unknowns_ = std::min(
          max_unknowns_, sensitivity_growth * fine.grid().size() + spare_sensitivity_unknowns);
      unknowns_left_ = sensitivity_rounds * max_unknowns_;
      least_difference_ = unbounded;
      stalls_ = 0;
    }
    if (is_first && is_exact_zero(*current_)) {
      watch.postpone(std::move(confirmation.candidate));
      return Change::refined;
    }
    const SensitivityWatch::Need need =
        watch.judge(confirmation, *current_, fine, wider, amplification_);
    Change change = Change::ended;
    if (const Vector* const edges = std::get_if<Vector>(&need)) {
      change =
          move_to(edges_from({grid().edges(), *edges}, problem_.domain.from, problem_.domain.to));
    } else if (const auto* const errors = std::get_if<TightenTargets>(&need)) {
      change = meet_targets();
      change = change == Change::none ? apply(*errors) : change;
    }
    return change == Change::none ? Change::ended : change;
  }

  /// As estimate_error takes it. `wider` gets the iterate, if its solve converges.
  std::optional<Profile> solve_uncrowded(IteratePointer& wider) {
    const Vector edges = uncrowded_edges(problem_, grid());
    if (edges.empty()) {
      return std::nullopt;
    }
    wider = copied_to(*current_, edges);
    if (!solver_(*wider, targets_.solve_accuracy()).converged) {
      wider.reset();
    }
    return wider ? to_profile(wider->grid(), wider->dofs, false) : Profile{};
  }

  /// Returns `none` only if no objection stands.
  template <class Evidence, std::size_t N>
  Change submit(const Evidence& evidence, const std::array<Check<Evidence>, N>& checks) {
    for (const Check<Evidence> check : checks) {
      const Finding objection = check(evidence);
      if (!objection) {
        continue;
      }
      const Change change =
          std::visit([this](const auto& remedy) { return this->apply(remedy); }, objection->remedy);
      if (change != Change::none) {
        return change;
      }
      if (!objection->lapses) {
        return end_with(objection->refusal());
      }
    }
    return Change::none;
  }

  static Change apply(NoRemedy /*remedy*/) { return Change::none; }
  static Change apply(LengthenInterval /*remedy*/) { return Change::none; }
  static Change apply(SharpenEstimates /*remedy*/) { return Change::none; }

  Change apply(const SplitPanels& remedy) {
    if (remedy.voids_estimate) {
      estimate_.size = unbounded;
    }
    return split(remedy.tails, remedy.excess);
  }

  Change apply(const TightenTargets& errors) {
    if (errors.limited_by_rounding && targets_.were_tightened()) {
      return Change::none;
    }
    stalls_ = errors.difference < least_difference_ / least_gain ? 0 : stalls_ + 1;
    least_difference_ = std::min(least_difference_, errors.difference);
    if (stalls_ >= most_stalls) {
      return Change::none;
    }
    const Tails tails = current_tails();
    if ((stalls_ > 0 || errors.difference > no_digits) && chases_noise(tails)) {
      return Change::none;
    }
    targets_.tighten(problem_, tails, errors, amplification_, stalls_ > 0);
    if (const Change change = split(tails, targets_.excess(grid(), tails));
        change != Change::none) {
      return change;
    }
    // No tail shows the cause, so every panel is halved.
    ++stalls_;
    return move_to(split_edges(problem_, current_->system, Tails(tails.size()),
                               Excess(tails.size(), plain_miss)));
  }

  Change apply(ResolveNullSpace /*remedy*/) {
    forget_grid();
    if (std::optional<Outcome> verdict = refine_singular(problem_, current_)) {
      return end_with(*std::move(verdict));
    }
    return ++stalls_ > most_stalls ? Change::none : Change::refined;
  }

  Change split(const Tails& tails, const Excess& excess) {
    if (!misses_anywhere(excess) || ++splits_ > most_splits) {
      return Change::none;
    }
    estimate_.at = grid().cells[worst_panel(excess)].point(0);
    Vector edges = split_edges(problem_, current_->system, tails, excess);
    return edges.size() == tails.size() + 1 ? Change::none : move_to(std::move(edges));
  }

  Change move_to(Vector edges) {
    // Panels that leave no room to halve them give no verdict, and only a user who has set the
    // limit may want them.
    const double room = problem_.model.max_unknowns
                            ? max_unknowns_
                            : std::min(max_unknowns_, problem_.max_unknowns / 2);
    const bool gets_nowhere = std::isfinite(estimate_.size) && estimate_.size > no_digits &&
                              problem_.effort.work > most_work_limits * work_limit(problem_.model);
    const double unknowns = static_cast<double>(edges.size() - 1) * grid().cell_dofs;
    if (unknowns > room || gets_nowhere || (unknowns_left_ -= unknowns) < 0) {
      return end_with(missed_tolerance_outcome(
          problem_, *current_, estimate_,
          "refining further would pass " + limit_and_advice(problem_.model, max_unknowns_) +
              "loosen the tolerance, or check the data there for noise, a singularity or very "
              "short waves"));
    }
    edges = straddling_edges(problem_, current_->system, std::move(edges));
    forget_grid();
    current_ = moved_to(std::move(current_), edges);
    const DraftsAllowed drafts(*current_, targets_);
    return solve();
  }

  Change solve() {
    const GridResult result = solver_(*current_, targets_.solve_accuracy());
    return result.converged ? Change::refined
                            : end_with(failed_solve_outcome(problem_, *current_, result.fault));
  }

  void forget_grid() {
    if (watch_) {
      watch_->forget_grid();
    }
  }

  Change end_with(Outcome outcome) {
    outcome_ = std::move(outcome);
    return Change::ended;
  }

  FiniteProblem& problem_;
  IteratePointer& current_;
  const GridSolver& solver_;
  double max_unknowns_;
  double unknowns_left_ = unbounded;  // for all the grids to come
  Targets targets_;
  Gap estimate_;              // the latest, for reports of progress and of running out of room
  double amplification_ = 1;  // of the latest probe
  double least_difference_ = unbounded;
  int stalls_ = 0;
  int splits_ = 0;
  int singular_probes_ = 0;
  std::optional<SensitivityWatch> watch_;  // if the problem has given parameters
  Outcome outcome_;
};

}  // namespace

Outcome refine_until_judged(FiniteProblem& problem, IteratePointer& iterate,
                            const GridSolver& solver, double max_unknowns) {
  return Refiner(problem, iterate, solver, max_unknowns, Targets::for_tolerance(problem.tolerance))
      .until_judged();
}

bool refine_to_target(FiniteProblem& problem, IteratePointer& iterate, const GridSolver& solver,
                      double max_unknowns, double target) {
  Refiner refiner(problem, iterate, solver, max_unknowns, Targets(target));
  Change change = Change::refined;
  while (change == Change::refined) {
    change = refiner.meet_targets();
  }
  return change == Change::none;
}

}  // namespace tiba::detail
