#include "ends/solve_for_ends.hpp"

#include "ends/mirror.hpp"
#include "ends/passes.hpp"
#include "ends/placing.hpp"
#include "ends/stretched_model.hpp"
#include "infinite/truncation.hpp"
#include "step/size_limits.hpp"
#include "tiba/dsl/print.hpp"
#include "tiba/dsl/witness.hpp"

namespace tiba::detail {
namespace {

/// An end that lies further than this share of the interval from its guess may not be the one
/// meant.
constexpr double farthest_near = 0.1;

/// With the ends held, a solve may need continuation to find a layer. So many conditions at an end
/// take turns to make way.
constexpr double work_with_ends_held = 5e4;
constexpr int most_conditions_relaxed = 3;

/// A refused answer with three digits has found the ends, and another start would not better it.
constexpr double located_error = 1e-3;

/// Runs `attempt` with only so much work for fallbacks. Its invalid_argument is no error, since a
/// guess need not reach across an interval that the user did not choose.
template <class Attempt>
Outcome tried_with(double work, const Model& model, Effort& effort, const Attempt& attempt) {
  const double lent = work_limit(model) - work;
  const double before = std::exchange(effort.work, lent);
  Witness witness;  // NOLINT(misc-const-correctness): written through Witness::current
  Outcome outcome;
  try {
    outcome = attempt();
  } catch (const std::invalid_argument&) {
    if (witness.user_threw) {
      throw;
    }
  }
  effort.work += before - lent;
  return outcome;
}

bool has_found_ends(const Effort& effort, const Outcome& outcome) {
  return outcome.status == Status::solved || effort.stopped ||
         (outcome.status == Status::inaccurate && outcome.error < located_error);
}

/// Of an outcome's ends from those of an interval, in lengths of that. Zero if it has no length to
/// tell by.
double distance_of(const Outcome& outcome, Interval interval) {
  if (outcome.profile.unknowns.empty() || !is_finite(interval)) {
    return 0;
  }
  const Interval found = interval_of(outcome.profile);
  return (std::abs(found.from - interval.from) + std::abs(found.to - interval.to)) /
         (interval.to - interval.from);
}

/// A solution with the ends held has the right layers and waves, which the default start lacks.
Outcome try_from_held_ends(const Model& model, Effort& effort, Interval reference) {
  const StretchedModel stretched(model, reference, Corners::stay);
  Outcome outcome;
  for (int skipped = 0; skipped < most_conditions_relaxed && !has_found_ends(effort, outcome);
       ++skipped) {
    if (const std::optional<Model> held = stretched.with_ends_held(skipped)) {
      outcome = tried_with(work_with_ends_held, model, effort, [&] {
        const Outcome start = solve_on_known_interval(*held, effort, nullptr);
        return start.status == Status::solved
                   ? solve_from_interval(model, effort, reference, &start.profile)
                   : Outcome{};
      });
    }
  }
  return outcome;
}

Outcome without_ends(const Model& model, Interval first, Outcome outcome) {
  if (outcome.status != Status::not_converged) {
    outcome.message = "from " + ends_text(model, first) + ", " + outcome.message;
    return outcome;
  }
  const std::string_view name = model.unknown_ends[model.unknown_ends[1].empty() ? 0 : 1];
  outcome.message = "no solution was found from " + ends_text(model, first) +
                    ", nor from longer or shorter intervals. There may be none whose ends are in "
                    "order and hold every point that the problem names; check the conditions, or "
                    "give guess(" +
                    std::string(name) + ", ...) and a guess for each unknown";
  return outcome;
}

Outcome solve_from_starts(const Model& model, Effort& effort, const std::vector<Interval>& starts) {
  const bool is_guessed = has_guessed_end(model);
  const auto is_final = [&effort](const Outcome& outcome) {
    return has_found_ends(effort, outcome) || outcome.is_one_of_a_family;
  };
  const auto from_first = [&] {
    Outcome outcome = solve_from_interval(model, effort, starts.front(), nullptr);
    const double distance = is_final(outcome) ? distance_of(outcome, starts.front()) : unbounded;
    if (distance < farthest_near || (is_final(outcome) && !is_guessed)) {
      return outcome;
    }
    Outcome from_held = try_from_held_ends(model, effort, starts.front());
    const bool is_as_good = outcome.status != Status::solved || from_held.status == Status::solved;
    return has_found_ends(effort, from_held) && is_as_good &&
                   distance_of(from_held, starts.front()) < distance
               ? from_held
               : outcome;
  };
  // A guess gets every attempt first. Without one, another length is likelier to help.
  Outcome first = is_guessed ? from_first() : Outcome{};
  for (int k = is_guessed ? 1 : 0; k < count(starts) && !is_final(first); ++k) {
    if (Outcome other = try_interval(model, effort, starts[k]); has_found_ends(effort, other)) {
      if (is_guessed) {
        other.message += joined({other.message.empty() ? "" : "; ",
                                 "the guess led to no solution, and this one was found from ",
                                 ends_text(model, starts[k])});
      }
      return other;
    }
  }
  first = is_guessed ? std::move(first) : from_first();
  return is_final(first) ? first : without_ends(model, starts.front(), std::move(first));
}

double point_inside(Interval interval) {
  if (is_finite(interval)) {
    return interval.from + generic_fraction * (interval.to - interval.from);
  }
  return std::isinf(interval.to) ? interval.from + generic_fraction
                                 : interval.to - generic_fraction;
}

}  // namespace

Outcome try_interval(const Model& model, Effort& effort, Interval reference) {
  return tried_with(work_for_a_try, model, effort,
                    [&] { return solve_from_interval(model, effort, reference, nullptr); });
}

Outcome solve_for_ends(const Model& model, Effort& effort) {
  const std::vector<Interval> starts = starting_intervals(model);
  Outcome outcome = solve_from_starts(model, effort, starts);
  if (outcome.status == Status::solved || effort.stopped) {
    return outcome;
  }
  Model mirrored = model;
  const std::vector<int> one_sided = mirror_at_zero(mirrored, point_inside(starts.front()));
  if (one_sided.empty()) {
    return outcome;
  }
  const Outcome again = tried_with(work_limit(model), model, effort,
                                   [&] { return solve_from_starts(mirrored, effort, starts); });
  return again.status == Status::solved &&
                 stay_positive(again.profile, one_sided, tolerance_of(model))
             ? again
             : outcome;
}

}  // namespace tiba::detail
