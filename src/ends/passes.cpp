#include "ends/passes.hpp"

#include "ends/stretched_model.hpp"
#include "infinite/solve_to_infinity.hpp"
#include "infinite/truncation.hpp"
#include "nonlinear/ceres_path.hpp"
#include "numeric/text.hpp"
#include "tiba/dsl/print.hpp"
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

/// Many problems are met by an interval of no length. A part that has shrunk this much is on its
/// way there, and its position has no digits left.
constexpr double collapsed_distortion = 1e10;

/// One to find the ends, one to settle them and one to confirm that, with some to spare.
constexpr int most_passes = 7;

/// The error that an end passes on to steep functions is brought this far below the tolerance.
constexpr double tightening_margin = 4;

/// A function that varies by less than this share is constant, and its ends are tried this share
/// further out.
constexpr double level_share = 1e-12;
constexpr double nudge_share = 1e-3;

/// Doubles must still tell this many points apart between the ends.
constexpr double fewest_points = 1e5;

bool has_room(Interval interval) {
  return !is_finite(interval) ||
         interval.to - interval.from >
             fewest_points * epsilon * std::max(std::abs(interval.from), std::abs(interval.to));
}

Outcome settle_ends(const Model& model, Effort& effort, Interval reference, const Profile* start) {
  const bool is_featured = has_features(model);
  const double tolerance = tolerance_of(model);
  double aim = tolerance;
  Outcome last;
  for (int pass = 0; pass < most_passes && has_room(reference); ++pass) {
    const bool only_locates = is_featured && start == nullptr;
    StretchedModel stretched(model, reference, only_locates ? Corners::may_move : Corners::stay);
    stretched.model.tolerance = only_locates ? std::max(aim, locating_tolerance) : aim;
    const Profile nearby = start != nullptr ? stretched.as_start(*start) : Profile{};
    Outcome outcome =
        solve_on_known_interval(stretched.model, effort, start != nullptr ? &nearby : nullptr);
    const bool was_tightened = aim < tolerance;
    if (was_tightened && outcome.status != Status::solved) {
      break;
    }
    if (outcome.profile.unknowns.empty()) {
      return outcome;
    }
    if (stretched.distortion_of(outcome.profile) > collapsed_distortion) {
      return effort.stopped ? Outcome{Status::inaccurate, stopped_message} : Outcome{};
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
      mark_stopped(outcome);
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

bool is_at_rest(const Profile& profile) {
  return std::all_of(
      profile.unknowns.begin(), profile.unknowns.end(), [](const CurvePointer& curve) {
        const Vector& series = curve->coefficients;
        bool is_level = true;
        for (int k = 0; k < count(series) && is_level; ++k) {
          is_level = std::abs(series[k] - (k % series_terms == 0 ? series[0] : 0.0)) <=
                     level_share * std::abs(series[0]) + near_underflow;
        }
        return is_level;
      });
}

/// A state of rest has every period, which the checks of a solution of zero cannot show. So it must
/// come back to its ends from others.
void refuse_rest_of_any_length(const Model& model, Effort& effort, Outcome& outcome) {
  if (outcome.status != Status::solved || !is_at_rest(outcome.profile)) {
    return;
  }
  const Interval found = interval_of(outcome.profile);
  const Vector& edges = outcome.profile.unknowns.front()->mesh->edges;
  const double nudge = nudge_share * (edges.back() - edges.front());
  const Interval longer{found.from - (model.unknown_ends[0].empty() ? 0 : nudge),
                        found.to + (model.unknown_ends[1].empty() ? 0 : nudge)};
  const Outcome again = settle_ends(model, effort, longer, &outcome.profile);
  const auto has_returned = [&](int side) {
    return std::isinf(side == 0 ? found.from : found.to) ||
           std::abs(again.profile.unknowns.front()->mesh->ends()[side] -
                    (side == 0 ? found.from : found.to)) < nudge / 2;
  };
  if (again.status != Status::solved || !has_returned(0) || !has_returned(1)) {
    outcome.status = Status::inaccurate;
    outcome.error = unbounded;
    outcome.message =
        "the solution found is constant, and meets the conditions on an interval of any length; "
        "give a guess for each unknown, or a condition that rules that out";
  }
}

}  // namespace

Interval interval_of(const Profile& profile) {
  const auto [from, to] = profile.unknowns.front()->mesh->ends();
  return {from, to};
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

Outcome solve_on_known_interval(Model model, Effort& effort, const Profile* start) {
  if (!is_finite(model.interval)) {
    return solve_to_infinity(model, effort, ceres_path, start);
  }
  FiniteProblem problem(model, model.interval, effort);
  return ceres_path.on_panels(problem, start);
}

Outcome solve_from_interval(const Model& model, Effort& effort, Interval reference,
                            const Profile* start) {
  Outcome outcome = settle_ends(model, effort, reference, start);
  refuse_rest_of_any_length(model, effort, outcome);
  return outcome;
}

}  // namespace tiba::detail
