#include "ends/solve_for_ends.hpp"

#include "ends/placing.hpp"
#include "ends/stretched_model.hpp"
#include "infinite/solve_to_infinity.hpp"
#include "infinite/truncation.hpp"
#include "nonlinear/ceres_path.hpp"
#include "numeric/text.hpp"
#include "step/size_limits.hpp"
#include "tiba/dsl/print.hpp"
#include "tiba/dsl/witness.hpp"
#include "verdict/refusals.hpp"

namespace tiba::detail {
namespace {

/// While the corners of the data move through the panels, a solve only has to find the ends.
constexpr double locating_tolerance = 1e-4;

/// Ends that have moved less than this, or than the tolerance, leave every feature where the survey
/// saw it.
constexpr double settled_move = 1e-9;

/// A part that has grown or shrunk by more has lost the measure of its end, or is collapsing.
constexpr double most_distortion = 10;

/// One to find the ends, one to settle them and one to confirm that, with some to spare.
constexpr int most_passes = 7;

/// The error that an end passes on to steep functions is brought this far below the tolerance.
constexpr double tightening_margin = 4;

/// In evaluations of a panel: a few milliseconds for each start that is only tried.
constexpr double work_for_a_try = 3e3;

/// A refused answer with three digits has found the ends, and another start would not better it.
constexpr double located_error = 1e-3;

/// Doubles must still tell this many points apart between the ends.
constexpr double fewest_points = 1e5;

bool has_room(Interval interval) {
  return !is_finite(interval) ||
         interval.to - interval.from >
             fewest_points * epsilon * std::max(std::abs(interval.from), std::abs(interval.to));
}

Outcome solve_stretched(StretchedModel& stretched, Effort& effort, const Profile* start) {
  const Profile nearby = start != nullptr ? stretched.as_start(*start) : Profile{};
  const Profile* const from = start != nullptr ? &nearby : nullptr;
  if (!is_finite(stretched.model.interval)) {
    return solve_to_infinity(stretched.model, effort, ceres_path, from);
  }
  Model model = stretched.model;
  FiniteProblem problem(model, model.interval, effort);
  return ceres_path.on_panels(problem, from);
}

std::string ends_text(const Model& model, Interval interval) {
  std::string text;
  for (const int side : {0, 1}) {
    if (!model.unknown_ends[side].empty()) {
      text += joined({text.empty() ? "" : " and ", model.unknown_ends[side], " = ",
                      place(side == 0 ? interval.from : interval.to)});
    }
  }
  return text;
}

bool has_found_ends(const Effort& effort, const Outcome& outcome) {
  return outcome.status == Status::solved || effort.stopped ||
         (outcome.status == Status::inaccurate && outcome.error < located_error);
}

Outcome without_ends(const Model& model, Interval first, Outcome outcome) {
  if (outcome.status != Status::not_converged) {
    outcome.message = "from " + ends_text(model, first) + ", " + outcome.message;
    return outcome;
  }
  const std::string_view name = model.unknown_ends[model.unknown_ends[1].empty() ? 0 : 1];
  outcome.message = joined({"no solution was found from ", ends_text(model, first),
                            ", nor from longer or shorter intervals. There may be none "
                            "whose ends are in order and hold every point that the problem names; "
                            "check the conditions, or give guess(",
                            name, ", ...) and a guess for each unknown"});
  return outcome;
}

}  // namespace

Interval interval_of(const Profile& profile) {
  const auto [from, to] = profile.unknowns.front()->mesh->ends();
  return {from, to};
}

Outcome solve_from_interval(const Model& model, Effort& effort, Interval reference,
                            const Profile* start) {
  const bool is_featured = has_features(model);
  const double tolerance = tolerance_of(model);
  double aim = tolerance;
  Outcome last;
  for (int pass = 0; pass < most_passes && has_room(reference); ++pass) {
    const bool only_locates = is_featured && start == nullptr;
    StretchedModel stretched(model, reference, only_locates ? Corners::may_move : Corners::stay);
    stretched.model.tolerance = only_locates ? std::max(aim, locating_tolerance) : aim;
    Outcome outcome = solve_stretched(stretched, effort, start);
    const bool was_tightened = aim < tolerance;
    if (was_tightened && outcome.status != Status::solved) {
      break;
    }
    if (outcome.profile.unknowns.empty() || std::isinf(stretched.distortion_of(outcome.profile))) {
      outcome.profile = {};
      return outcome;
    }
    const bool is_in_place =
        !only_locates && stretched.move_of(outcome.profile) <= std::max(settled_move, tolerance);
    const bool holds =
        is_in_place || (!is_featured && stretched.distortion_of(outcome.profile) < most_distortion);
    stretched.restore(outcome);
    // A refusal names places, so it too must come from the interval that it is about.
    if (outcome.status == Status::solved ? holds && outcome.error <= tolerance
                                         : is_in_place || outcome.status != Status::inaccurate) {
      return outcome;
    }
    if (effort.stopped) {
      outcome.status = Status::inaccurate;
      outcome.message = stopped_message;
      return outcome;
    }
    last = std::move(outcome);
    if (last.status == Status::solved && holds) {
      aim *= tolerance / last.error / tightening_margin;
    }
    start = &last.profile;
    reference = interval_of(last.profile);
  }
  if (aim < tolerance) {
    last.status = Status::inaccurate;
    last.message = "the error estimate " + brief(last.error) + " misses the tolerance " +
                   brief(tolerance) + ": the solution is so steep that the last digits of " +
                   ends_text(model, reference) + " move it that much; loosen the tolerance";
  } else if (last.status == Status::solved || !last.is_one_of_a_family) {
    last.status = Status::not_converged;
    last.error = unbounded;
  }
  return last;
}

Outcome try_interval(const Model& model, Effort& effort, Interval reference) {
  const double before = std::exchange(effort.work, work_limit(model) - work_for_a_try);
  const double lent = effort.work;
  Witness witness;  // NOLINT(misc-const-correctness): written through Witness::current
  Outcome outcome;
  try {
    outcome = solve_from_interval(model, effort, reference, nullptr);
  } catch (const std::invalid_argument&) {
    if (witness.user_threw) {
      throw;
    }
  }
  effort.work += before - lent;
  return outcome;
}

Outcome solve_for_ends(const Model& model, Effort& effort) {
  const std::vector<Interval> starts = starting_intervals(model);
  // A guess gets every attempt first. Without one, another length is likelier to help.
  const bool is_guessed = has_guessed_end(model);
  Outcome first =
      is_guessed ? solve_from_interval(model, effort, starts.front(), nullptr) : Outcome{};
  for (int k = is_guessed ? 1 : 0;
       k < count(starts) && !has_found_ends(effort, first) && !first.is_one_of_a_family; ++k) {
    if (Outcome other = try_interval(model, effort, starts[k]); has_found_ends(effort, other)) {
      return other;
    }
  }
  if (!is_guessed) {
    first = solve_from_interval(model, effort, starts.front(), nullptr);
  }
  return has_found_ends(effort, first) || first.is_one_of_a_family
             ? first
             : without_ends(model, starts.front(), std::move(first));
}

}  // namespace tiba::detail
