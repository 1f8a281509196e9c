#include "march/reasons.hpp"

#include "numeric/text.hpp"
#include "step/size_limits.hpp"
#include "verdict/refusals.hpp"

namespace tiba::detail {
namespace {

/// A derivative that has grown this many times beyond its size on the way is becoming infinite.
constexpr double blow_up = 1e5;

std::string holds_text(const InitialValues& initial, Interval holds) {
  if (holds.from == holds.to) {
    return "nowhere beyond the start";
  }
  if (holds.from == initial.at || holds.to == initial.at) {
    return "as far as x = " + place(holds.from == initial.at ? holds.to : holds.from);
  }
  return "from x = " + place(holds.from) + " to x = " + place(holds.to);
}

/// Whether a highest derivative on the last panel dwarfs that half of the way there.
bool blows_up(const Layout& layout, const InitialValues& initial, const Leg& leg,
              const Profile& found) {
  const double distance = std::abs(leg.at - initial.at);
  const double midway = (initial.at + leg.at) / 2;
  for (int j = 0; j < layout.unknowns && !leg.cells.empty(); ++j) {
    const int order = std::max(1, layout.order(j));
    const auto size = [&](double at, int k) {
      return std::abs(value_at(*found.unknowns[j], at, k));
    };
    if (size(leg.cells.back().point(0), order) >
        blow_up * (size(midway, order) + size(midway, 0) / integer_power(distance, order))) {
      return true;
    }
  }
  return false;
}

}  // namespace

std::string sensitive_text(const FiniteProblem& problem, const InitialValues& initial,
                           const Horizon& horizon) {
  return "the solution is so sensitive to its start, as in chaos or beside an unstable state, that "
         "rounding errors grow past the tolerance " +
         brief(problem.tolerance) + "; it holds " + holds_text(initial, horizon.holds) +
         ", so shorten the interval, or loosen the tolerance";
}

std::string too_slow_text(const FiniteProblem& problem, const Leg& leg) {
  if (problem.layout.has_moving_corner) {
    return "the equations switch so often near x = " + place(leg.at) +
           " that the march cannot finish; if the solution sticks or slides along a switch there, "
           "smooth that with tanh, and otherwise shorten the interval or raise max_unknowns";
  }
  return "the panels near x = " + place(leg.at) + " are so narrow that marching on would pass " +
         limit_and_advice(problem.model, problem.max_unknowns) +
         "shorten the interval, or check the equations there for noise, a singularity or very "
         "short waves";
}

std::string stuck_text(const FiniteProblem& problem, const InitialValues& initial, const Leg& leg,
                       const Profile& found, const Horizon& horizon) {
  std::string cause = "the equations have no solution that goes on, or no single one";
  if (leg.fault.kind == Fault::Kind::not_finite) {
    cause = not_finite_text(leg.fault) + "; " +
            out_of_range_text().value_or(
                "the solution overflows, or leaves the domain of sqrt, log, pow or the like");
  } else if (blows_up(problem.layout, initial, leg, found)) {
    cause = "it or one of its derivatives becomes infinite";
  } else if (problem.layout.has_moving_corner) {
    cause =
        "it switches without end, as where it sticks or slides along a switch; smooth that switch, "
        "as with tanh";
  }
  return "the solution cannot be continued near x = " + place(leg.at) + ", where " + cause +
         "; otherwise end the interval before there. The values hold " +
         holds_text(initial, horizon.holds);
}

}  // namespace tiba::detail
