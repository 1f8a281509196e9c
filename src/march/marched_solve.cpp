#include "march/marched_solve.hpp"

#include "adapt/refine.hpp"
#include "march/horizon.hpp"
#include "march/joined.hpp"
#include "numeric/text.hpp"
#include "step/newton.hpp"
#include "step/size_limits.hpp"
#include "verdict/refusals.hpp"

namespace tiba::detail {
namespace {

/// The marched panels resolve the solution. Refinement that multiplies them by more than this, and
/// some, is chasing amplified rounding.
constexpr double most_growth = 8;
constexpr double spare_unknowns = 2e4;

/// In evaluations of a panel, about half a second. After so much, and each time that has grown by
/// the factor, one such part of the march is checked, so that chaos does not run to the limit.
constexpr double first_check_work = 3e5;
constexpr double check_growth = 4;
constexpr std::size_t checked_parts = 16;
constexpr std::size_t least_checked_panels = 512;
/// It must be this many tolerances off, since the solution may yet grow larger.
constexpr double hopeless_difference = 1e3;
/// Beyond this, two marches differ by more than rounding that has only added up.
constexpr double amplified_difference = 1e-12;
/// A derivative that has grown this many times beyond its size on the way is becoming infinite.
constexpr double blow_up = 1e5;

std::string holds_text(const InitialValues& initial, Interval holds) {
  if (holds.from == initial.at || holds.to == initial.at) {
    return "as far as x = " + place(holds.from == initial.at ? holds.to : holds.from);
  }
  return "from x = " + place(holds.from) + " to x = " + place(holds.to);
}

/// Whether a highest derivative on the last panel dwarfs that half of the way there.
bool blows_up(const FiniteProblem& problem, const InitialValues& initial, const Leg& leg,
              const Profile& found) {
  const double distance = std::abs(leg.at - initial.at);
  for (int j = 0; j < problem.layout.unknowns; ++j) {
    const int order = std::max(1, problem.layout.order(j));
    const auto size = [&](double at, int k) {
      return std::abs(value_at(*found.unknowns[j], at, k));
    };
    const double midway = (initial.at + leg.at) / 2;
    if (size(leg.cells.back().point(0), order) >
        blow_up * (size(midway, order) + size(midway, 0) / integer_power(distance, order))) {
      return true;
    }
  }
  return false;
}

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
    return failed == legs.end() ? judge(legs) : explain(legs, *failed);
  }

 private:
  /// One solve may do better where the start is singular, but it cannot judge switches.
  [[nodiscard]] Marched::Next after_refusal() const {
    return problem_.layout.has_moving_corner || problem_.effort.stopped ? Marched::Next::nothing
                                                                        : Marched::Next::one_solve;
  }

  bool has_hope(const Leg& leg) {
    if (problem_.effort.work - first_work_ < check_work_) {
      return true;
    }
    check_work_ *= check_growth;
    hopeless_ = check_start(leg, marched_outcome(problem_, initial_, {&leg, 1}).profile);
    return !is_hopeless(hopeless_);
  }

  /// The horizon within the first part of a leg.
  Horizon check_start(const Leg& leg, const Profile& found) {
    const std::size_t last = leg.cells.size() - 1;
    const double end =
        leg.cells[std::min(last, std::max(last / checked_parts, least_checked_panels))].point(0);
    return find_horizon(problem_, initial_, start_, found,
                        {std::min(initial_.at, end), std::max(initial_.at, end)});
  }

  [[nodiscard]] bool is_hopeless(const Horizon& horizon) const {
    return horizon.difference >=
           std::min(hopeless_difference * problem_.tolerance, unrelated_difference);
  }

  /// Makes `outcome` the refusal for a solution that rounding has taken over, if it is one.
  bool refuse_if_sensitive(Outcome& outcome, const Horizon& horizon, Interval part) const {
    if ((horizon.holds.from == part.from && horizon.holds.to == part.to) ||
        horizon.difference < amplified_difference) {
      return false;
    }
    outcome.status = Status::inaccurate;
    outcome.error = std::max(horizon.difference, problem_.tolerance);
    outcome.message =
        "the solution is so sensitive to its start, as in chaos or beside an unstable state, that "
        "rounding errors grow past the tolerance " +
        brief(problem_.tolerance) + "; it holds " + holds_text(initial_, horizon.holds) +
        ", so shorten the interval to that, or loosen the tolerance";
    return true;
  }

  Outcome verdict(IteratePointer whole) {
    const double most_unknowns = most_growth * whole->system.size() + spare_unknowns;
    const GridSolver by_newton = newton_solver(problem_);
    const GridSolver within_bounds = [&](Iterate& on, double accuracy) {
      return on.system.size() > most_unknowns ? GridResult{} : by_newton(on, accuracy);
    };
    return by_newton(*whole, solve_margin * std::min(problem_.tolerance, loosest_solve)).converged
               ? refine_until_judged(problem_, whole, within_bounds, problem_.max_unknowns)
               : Outcome{};
  }

  Marched judge(const std::vector<Leg>& legs) {
    Outcome outcome = verdict(joined(problem_, initial_, legs));
    const bool is_solved = outcome.status == Status::solved;
    // The linearization does not show how errors grow by moving a switch.
    if (problem_.effort.stopped || (is_solved && !problem_.layout.has_moving_corner)) {
      return {std::move(outcome), Marched::Next::nothing};
    }
    if (is_solved) {
      const Horizon horizon =
          find_horizon(problem_, initial_, start_, outcome.profile, problem_.domain);
      outcome.error += horizon.difference;
      if (outcome.error > problem_.tolerance &&
          !refuse_if_sensitive(outcome, horizon, problem_.domain)) {
        outcome.status = Status::inaccurate;
        outcome.message = missed_tolerance_text(
            problem_.tolerance, {outcome.error, problem_.domain.to},
            "the places of its switches are known only to rounding; loosen the tolerance");
      }
      return {std::move(outcome), Marched::Next::nothing};
    }
    Outcome marched = marched_outcome(problem_, initial_, legs);
    if (refuse_if_sensitive(
            marched, find_horizon(problem_, initial_, start_, marched.profile, problem_.domain),
            problem_.domain)) {
      return {std::move(marched), after_refusal()};
    }
    return outcome.status == Status::inaccurate ? Marched{std::move(outcome), after_refusal()}
                                                : Marched{};
  }

  Marched explain(const std::vector<Leg>& legs, const Leg& failed) {
    Outcome outcome = marched_outcome(problem_, initial_, legs);
    if (problem_.effort.stopped) {
      outcome.message = stopped_message;
      return {std::move(outcome), Marched::Next::nothing};
    }
    const Interval part = covered(initial_, legs);
    const std::string so_far = "; the values hold " + holds_text(initial_, part) + " at most";
    const std::string near = "near x = " + place(failed.at);
    if (failed.end != Leg::End::stuck) {
      const Horizon horizon =
          failed.end == Leg::End::called_off ? hopeless_ : check_start(failed, outcome.profile);
      if (!is_hopeless(horizon) || !refuse_if_sensitive(outcome, horizon, part)) {
        outcome.message = "the panels " + near + " are so narrow that marching on would pass " +
                          limit_and_advice(problem_.model, problem_.max_unknowns) +
                          "shorten the interval, or check the equations there for noise, very "
                          "short waves or endless switching" +
                          so_far;
      }
      return {std::move(outcome), after_refusal()};
    }
    outcome.status = Status::not_converged;
    std::string cause = "the equations have no solution that goes on, or no single one";
    if (failed.fault.kind == Fault::Kind::not_finite) {
      cause = not_finite_text(failed.fault) + "; " +
              out_of_range_text().value_or(
                  "the solution overflows, or leaves the domain of sqrt, log, pow or the like");
    } else if (!failed.cells.empty() && blows_up(problem_, initial_, failed, outcome.profile)) {
      cause = "it or one of its derivatives becomes infinite";
    } else if (problem_.layout.has_moving_corner) {
      cause =
          "it switches without end, as where it sticks or slides along a switch; smooth that "
          "switch, as with tanh";
    }
    outcome.message = "the solution cannot be continued " + near + ", where " + cause +
                      "; otherwise end the interval before there" + so_far;
    return {std::move(outcome), Marched::Next::everything};
  }

  FiniteProblem& problem_;
  const InitialValues& initial_;
  const Profile& start_;
  double first_work_;
  double check_work_ = first_check_work;
  Horizon hopeless_;  // of the latest check on the way
};

}  // namespace

Marched solve_by_marching(FiniteProblem& problem, const InitialValues& initial,
                          const Profile& start) {
  // A solution may cross a pole where the numerator vanishes too; the panels show any other.
  const auto sides = std::exchange(problem.pole_sides, {});
  Marched marched = MarchedSolve(problem, initial, start).run();
  problem.pole_sides = sides;
  return marched;
}

}  // namespace tiba::detail
