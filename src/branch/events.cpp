#include "branch/events.hpp"

#include "adapt/straddling.hpp"
#include "system/conversion.hpp"

namespace tiba::detail {
namespace {

/// Enough for the secant method to creep up on a multiple zero, and so to find its slope too small.
constexpr int most_secants = 40;
/// A change below this many roundings gives no slope.
constexpr double telling_change = 1e3;
/// Of an arc, for the slope of an indicator along its cubic.
constexpr double difference_share = 1e-4;
/// The secant method stops at a shift of this share of the tolerance, and of the default one.
constexpr double shift_margin = 1e-3;
constexpr int most_halvings = 3;

/// Of a step. The cubic is nearer to the branch than this.
constexpr double near_arc = 0.1;
/// Solutions that differ by less than this, or than their errors could, are the same. The tolerance
/// is no measure: a branch may come back nearer than a loose one.
constexpr double least_difference = 1e-7;

}  // namespace

bool is_same_solution(const Profile& one, const Profile& other, const Scales& sizes,
                      double errors) {
  const double allowed = std::max(promised_error * errors, least_difference);
  const int unknowns = count(one.unknowns);
  bool is_same = true;
  for (int p = 0; p < count(one.parameters) && is_same; ++p) {
    is_same = std::abs(one.parameters[p] - other.parameters[p]) <=
              allowed * std::max(sizes[unknowns + p], std::abs(one.parameters[p]));
  }
  for (int j = 0; j < unknowns && is_same; ++j) {
    is_same = largest_difference(*one.unknowns[j], *other.unknowns[j]).size <= allowed * sizes[j];
  }
  return is_same;
}

/// The secant method, from the steering's height. It leaves that at the zero, and `slope` updated.
std::optional<Station> EventFinder::station_at_zero(FiniteProblem& problem, IteratePointer start,
                                                    const Indicator& indicator, double& slope) {
  const double aim = shift_margin * std::min(problem.tolerance, default_tolerance);
  double shift = 0;
  double before = 0;
  for (int pass = 1;; ++pass) {
    std::optional<Station> station = settle(steered_, problem, std::move(start));
    if (!station) {
      return std::nullopt;
    }
    const double value = indicator.at(problem, station->grid(), station->knot(steered_.steering));
    if (shift != 0 && std::abs(value - before) > telling_change * indicator.rounding) {
      slope = (value - before) / shift;
    }
    before = value;
    shift = -value / slope;
    if (std::abs(shift) * speed_of(*station) <= aim || std::abs(value) <= indicator.rounding ||
        pass == most_secants) {
      return station;
    }
    if (!(std::abs(shift) < step_.arc.length())) {
      return std::nullopt;
    }
    steered_.steering.height += shift;
    start = std::move(station->iterate);
    add_scaled(start->dofs, shift, station->tangent);
  }
}

/// The checklist says that the point is on the branch. The indicator on the finer panels says how
/// far along the branch it is from the event.
Outcome EventFinder::confirm_zero(FiniteProblem& problem, IteratePointer& iterate,
                                  const Indicator& indicator, double slope) {
  for (int halvings = 0; halvings < most_halvings; ++halvings) {
    Outcome outcome = steered_.judge(problem, iterate);
    if (outcome.status != Status::solved) {
      return outcome;
    }
    std::optional<Station> fine =
        settle(steered_, problem,
               copied_to(*iterate, outcome.profile, straddling_halves(iterate->system)));
    if (!fine) {
      break;
    }
    const double value = indicator.at(problem, fine->grid(), fine->knot(steered_.steering));
    const double speed = speed_of(*fine) / std::abs(slope);
    const double rounding = indicator.rounding +
                            std::abs(indicator.at(problem, fine->grid(),
                                                  blurred_knot(steered_.steering, problem, *fine)) -
                                     value);
    outcome.error += (std::abs(value) + rounding) * speed;
    if (outcome.error <= problem.tolerance) {
      outcome.parameter_error = outcome.error;
      return outcome;
    }
    if (rounding * speed > problem.tolerance ||
        !(fine = station_at_zero(problem, std::move(fine->iterate), indicator, slope))) {
      break;
    }
    iterate = std::move(fine->iterate);
  }
  return {Status::inaccurate,
          std::string(indicator.event) +
              " is too flat to be located to the tolerance; loosen the tolerance"};
}

std::optional<Event> EventFinder::zero_of(const Indicator& indicator, const Arc& part, double first,
                                          double last) {
  const auto along = [&](double height) { return value_of(indicator, part.knot_at(height)); };
  Event event{part.knot_at(part.zero_of(along, first, last)), {}};
  const double height = event.knot.height;
  const double value = value_of(indicator, event.knot);
  if (!(std::abs(value) <= std::max(std::abs(first), std::abs(last)))) {
    return std::nullopt;
  }
  const double offset = difference_share * part.length();
  double slope = (along(height + offset) - value) / offset;
  steered_.steering.turn_to(step_.normal);
  steered_.steering.height = height;
  const Locator locate = [&](FiniteProblem& problem, IteratePointer& iterate) {
    std::optional<Station> station = station_at_zero(problem, std::move(iterate), indicator, slope);
    if (station && &problem == ground_.problem) {
      event.knot = station->knot(steered_.steering);
    }
    return station ? confirm_zero(problem, station->iterate, indicator, slope)
                   : Outcome{Status::not_converged,
                             std::string(indicator.event) + " could not be located"};
  };
  IteratePointer iterate = iterate_on(grid_, event.knot.dofs);
  event.outcome = steered_.confirm_event(ground_, iterate, locate, step_.sizes);
  return event;
}

Event EventFinder::at_value(const Arc& part, double value) {
  const int varied = steered_.varied_dof(grid_);
  const double first = part.from.dofs[varied] - value;
  const double last = part.to.dofs[varied] - value;
  const auto beyond = [&](double height) { return part.dof_at(varied, height) - value; };
  Event event{part.knot_at(part.zero_of(beyond, first, last)), {}};
  event.knot.dofs[varied] = value;
  steered_.steer_to_value(value, std::copysign(1.0, last - first));
  // Beside a fold or a branch point, another solution is near.
  const double leeway =
      std::min(event.knot.height - part.from.height, part.to.height - event.knot.height) / 2 +
      promised_error * ground_.problem->tolerance;
  const Locator locate = [&](FiniteProblem& problem, IteratePointer& iterate) {
    Outcome outcome = solve_and_judge(steered_, problem, iterate);
    if (outcome.status == Status::solved && &problem == ground_.problem) {
      Vector miss = to_dofs(grid_, outcome.profile);
      add_scaled(miss, -1, event.knot.dofs);
      return length_of(grid_, miss, step_.sizes) <= leeway ? outcome : Outcome{};
    }
    return outcome;
  };
  IteratePointer iterate = iterate_on(grid_, event.knot.dofs);
  event.outcome = steered_.confirm(ground_, iterate, locate);
  if (event.outcome.status == Status::solved) {
    event.outcome.profile.parameters[steered_.varied] = value;
  }
  return event;
}

std::optional<Knot> EventFinder::return_to(const Profile& known, double errors) {
  const Arc& arc = step_.arc;
  const double reach = arc.length() * step_.sizes[steered_.varied_scale()];
  if (std::abs(known.parameters[steered_.varied] - arc.to.dofs[steered_.varied_dof(grid_)]) >
      2 * reach) {
    return std::nullopt;
  }
  Vector dofs = to_dofs(grid_, known);
  const double height = height_along(grid_, step_.normal, dofs);
  if (!(height > arc.from.height && height <= arc.to.height)) {
    return std::nullopt;
  }
  Vector predicted = arc.dofs_at(height);
  add_scaled(dofs, -1, predicted);
  if (length_of(grid_, dofs, step_.sizes) > near_arc * arc.length()) {
    return std::nullopt;
  }
  steered_.steering.turn_to(step_.normal);
  const std::optional<Station> station =
      settle_through(steered_, *ground_.problem, grid_, std::move(predicted));
  return station && is_same_solution(to_profile(grid_, station->dofs(), false), known, step_.sizes,
                                     errors)
             ? std::optional(station->knot(steered_.steering))
             : std::nullopt;
}

}  // namespace tiba::detail
