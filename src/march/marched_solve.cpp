#include "march/marched_solve.hpp"

#include "adapt/edges.hpp"
#include "adapt/refine.hpp"
#include "march/joined.hpp"
#include "march/reasons.hpp"
#include "step/newton.hpp"
#include "verdict/refusals.hpp"

namespace tiba::detail {
namespace {

/// The marched panels resolve the solution. Refinement that multiplies them by more than this, and
/// some, is chasing amplified rounding.
constexpr double most_growth = 8;
constexpr double spare_unknowns = 2e4;
/// Newton's method takes steps below this for noise. A looser tolerance allows for more noise, so
/// it then aims no lower than the share of that.
constexpr double noisy_tolerance = 1e-7;
constexpr double newton_share = 0.1;

/// In evaluations of a panel, about half a second. After so much, and each time that has grown by
/// the factor, the first part of the march is checked, so that chaos does not run to the limit.
constexpr double first_check_work = 3e5;
constexpr double check_growth = 4;
constexpr std::size_t checked_parts = 16;
constexpr std::size_t least_checked_panels = 512;
/// It must be this many tolerances off, since the solution may yet grow larger.
constexpr double hopeless_difference = 1e3;
/// Beyond this, two marches differ by more than rounding that has only added up.
constexpr double amplified_difference = 1e-12;
/// Other panels round otherwise, and may meet a tolerance that is missed by less than this factor.
constexpr double close_miss = 30;
/// Two marches to a real singularity part only within this share of the way from it.
constexpr double singular_share = 1e-3;

/// Where two marches part suddenly, the next two get so many more edges. That is tried a few times,
/// while it has cost little.
constexpr int parting_pieces = 32;
constexpr int most_retries = 8;
constexpr double retry_work = 2e5;

class MarchedSolve {
 public:
  MarchedSolve(FiniteProblem& problem, const InitialValues& initial, const Profile& start)
      : problem_(problem), initial_(initial), start_(start), first_work_(problem.effort.work) {}

  Marched run() {
    const std::vector<Leg> legs = march(
        problem_, initial_, start_, {.watcher = [this](const Leg& leg) { return has_hope(leg); }});
    if (legs.front().cells.empty()) {
      return {};
    }
    const auto failed = std::find_if(legs.begin(), legs.end(),
                                     [](const Leg& leg) { return leg.end != Leg::End::arrived; });
    Marched marched = failed == legs.end() ? judge(legs) : explain(legs, *failed);
    if (problem_.effort.stopped) {
      mark_stopped(marched.outcome);
      marched.next = Marched::Next::nothing;
    }
    return marched;
  }

  std::optional<Interval> parting;  // of the latest two marches

 private:
  Horizon horizon_of(const Profile& found, Interval part) {
    const Horizon horizon = find_horizon(problem_, initial_, start_, found, part);
    parting = horizon.parting;
    return horizon;
  }

  /// The horizon within the first part of a leg.
  Horizon early_horizon(const Leg& leg, const Profile& found) {
    const std::size_t last = leg.cells.size() - 1;
    const double end =
        leg.cells[std::min(last, std::max(last / checked_parts, least_checked_panels))].point(0);
    return horizon_of(found, {std::min(initial_.at, end), std::max(initial_.at, end)});
  }

  [[nodiscard]] bool is_hopeless(const Horizon& horizon) const {
    return horizon.difference >=
           std::min(hopeless_difference * problem_.tolerance, unrelated_difference);
  }

  bool has_hope(const Leg& leg) {
    if (problem_.effort.work - first_work_ < check_work_) {
      return true;
    }
    check_work_ *= check_growth;
    latest_check_ = early_horizon(leg, marched_outcome(problem_, initial_, {&leg, 1}).profile);
    return !is_hopeless(latest_check_);
  }

  /// Solves on the whole interval cannot judge switches. Otherwise one may do better where the
  /// start is singular, and continuation where the march has only just failed or had little room.
  [[nodiscard]] Marched refusal(Outcome outcome) const {
    if (problem_.layout.has_moving_corner) {
      return {std::move(outcome), Marched::Next::nothing};
    }
    const bool is_close =
        outcome.error < close_miss * problem_.tolerance || problem_.model.max_unknowns;
    return {std::move(outcome), is_close ? Marched::Next::everything : Marched::Next::one_solve};
  }

  [[nodiscard]] Marched too_sensitive(Outcome outcome, const Horizon& horizon) const {
    outcome.status = Status::inaccurate;
    outcome.error = std::max(horizon.difference, problem_.tolerance);
    outcome.message = sensitive_text(problem_, initial_, horizon);
    return refusal(std::move(outcome));
  }

  [[nodiscard]] bool falls_short(const Horizon& horizon) const {
    return horizon.difference > amplified_difference &&
           (horizon.holds.from != problem_.domain.from || horizon.holds.to != problem_.domain.to);
  }

  Outcome verdict(IteratePointer whole) {
    const double most_unknowns = most_growth * whole->system.size() + spare_unknowns;
    const double floor =
        problem_.tolerance > noisy_tolerance ? newton_share * problem_.tolerance : 0.0;
    const GridSolver solver = [&, by_newton = newton_solver(problem_)](Iterate& on,
                                                                       double accuracy) {
      return on.system.size() > most_unknowns ? GridResult{}
                                              : by_newton(on, std::max(accuracy, floor));
    };
    return solver(*whole, solve_margin * problem_.tolerance).converged
               ? refine_until_judged(problem_, whole, solver, problem_.max_unknowns)
               : Outcome{};
  }

  /// The linearization does not show how errors grow by moving a switch, so a second march must.
  Marched judge_switches(Outcome solved) {
    const Horizon horizon = horizon_of(solved.profile, problem_.domain);
    solved.error += horizon.difference;
    if (solved.error > problem_.tolerance) {
      if (falls_short(horizon)) {
        return too_sensitive(std::move(solved), horizon);
      }
      solved.status = Status::inaccurate;
      solved.message = missed_tolerance_text(
          problem_.tolerance, {solved.error, problem_.domain.to},
          "the places of its switches are known only to rounding; loosen the tolerance");
    }
    return {std::move(solved), Marched::Next::nothing};
  }

  Marched judge(const std::vector<Leg>& legs) {
    Outcome outcome = verdict(joined(problem_, initial_, legs));
    if (outcome.status == Status::solved && problem_.layout.has_moving_corner) {
      return judge_switches(std::move(outcome));
    }
    if (outcome.status == Status::solved || problem_.effort.stopped) {
      return {std::move(outcome), Marched::Next::nothing};
    }
    Outcome marched = marched_outcome(problem_, initial_, legs);
    if (const Horizon horizon = horizon_of(marched.profile, problem_.domain);
        falls_short(horizon)) {
      return too_sensitive(std::move(marched), horizon);
    }
    if (outcome.status == Status::inaccurate) {
      return refusal(std::move(outcome));
    }
    marched.message = unconfirmed_text;
    return {std::move(marched), Marched::Next::everything};
  }

  Marched explain(const std::vector<Leg>& legs, const Leg& failed) {
    Outcome outcome = marched_outcome(problem_, initial_, legs);
    if (problem_.effort.stopped) {
      return {std::move(outcome)};
    }
    if (failed.end != Leg::End::stuck) {
      const Horizon horizon = failed.end == Leg::End::called_off
                                  ? latest_check_
                                  : early_horizon(failed, outcome.profile);
      outcome.message = too_slow_text(problem_, failed);
      return is_hopeless(horizon) ? too_sensitive(std::move(outcome), horizon)
                                  : refusal(std::move(outcome));
    }
    const Horizon horizon = horizon_of(outcome.profile, covered(initial_, legs));
    const double parted = failed.direction > 0 ? horizon.related.to : horizon.related.from;
    if (horizon.difference >= unrelated_difference &&
        std::abs(failed.at - parted) > singular_share * std::abs(failed.at - initial_.at)) {
      return {too_sensitive(std::move(outcome), horizon).outcome, Marched::Next::everything};
    }
    outcome.status = Status::not_converged;
    outcome.message = stuck_text(problem_, initial_, failed, outcome.profile, horizon);
    return {std::move(outcome), Marched::Next::everything};
  }

  FiniteProblem& problem_;
  const InitialValues& initial_;
  const Profile& start_;
  double first_work_;
  double check_work_ = first_check_work;
  Horizon latest_check_;
};

}  // namespace

Marched solve_by_marching(FiniteProblem& problem, const InitialValues& initial,
                          const Profile& start) {
  // A solution may cross a pole where the numerator vanishes too; the panels show any other.
  const auto sides = std::exchange(problem.pole_sides, {});
  const Vector first_edges = problem.first_edges;
  const double budget = problem.effort.work + retry_work;
  Marched marched;
  for (int retry = 0; retry <= most_retries; ++retry) {
    MarchedSolve solve(problem, initial, start);
    marched = solve.run();
    if (marched.outcome.status == Status::solved || !solve.parting ||
        problem.effort.work > budget || problem.effort.stopped) {
      break;
    }
    const Vector more = subdivided({solve.parting->from, solve.parting->to}, parting_pieces);
    problem.first_edges =
        edges_from({problem.first_edges, more}, problem.domain.from, problem.domain.to);
  }
  problem.first_edges = first_edges;
  problem.pole_sides = sides;
  return marched;
}

}  // namespace tiba::detail
