#include "branch/run.hpp"

#include "branch/ending.hpp"
#include "branch/events.hpp"
#include "branch/stops.hpp"
#include "system/conversion.hpp"

namespace tiba::detail {
namespace {

/// Of an indicator's change over a step. A zero nearer than this to a branch point is at it, as the
/// turn of a pitchfork is.
constexpr double at_branch_point = 1e-5;
/// Relative to the parameter. The rounding of the tangents beside a pitchfork makes folds this
/// near.
constexpr double least_gap_to_fold = 1e-9;
/// Relative to the parameter. A value this near to a fold's is the fold's, to rounding.
constexpr double same_value = 1e-12;
/// The rounding of a tangent, and of a stop beside its change over a step.
constexpr double slope_rounding = 4 * epsilon;
/// With two, the states between two points give the cubic through them.
constexpr int sketches_per_point = 2;

/// A point of a step that is not yet recorded.
struct Mark {
  Knot knot;
  Waypoint point;
  bool ends = false;
  bool closes = false;
};

class Runner {
 public:
  Runner(SteeredProblem& steered, Entry entry, const Outcome& start, Run& run)
      : steered_(steered),
        start_(start),
        run_(run),
        stepper_(steered, std::move(entry)),
        ending_(steered, start.profile),
        value_(start.profile.parameters[steered.varied]) {
    const Station& first = stepper_.station();
    for (int stop = 0; stop < count(steered.model.stops); ++stop) {
      stop_values_.push_back(stop_value(problem(), stop, first.grid(), first.dofs()));
    }
  }

  void follow() {
    while (!has_ended_) {
      // Each step may do the work of one solve.
      run_.work += std::exchange(steered_.effort.work, 0);
      std::optional<Outcome> trouble = ending_.reason_to_give_up(run_.work);
      std::optional<Step> step = trouble ? std::nullopt : stepper_.advance();
      if (!step) {
        give_up(trouble ? *trouble : stepper_.trouble());
        return;
      }
      const double error = step->end.error;
      take(*step);
      ++steered_.effort.continuation_steps;
      steered_.effort.parameter = steered_.as_given(value_);
      problem().proceed_along_branch(stepper_.station().grid(), error);
    }
  }

 private:
  [[nodiscard]] FiniteProblem& problem() const { return *stepper_.ground().problem; }
  [[nodiscard]] int varied() const { return steered_.varied_dof(stepper_.station().grid()); }

  void give_up(const Outcome& trouble) {
    if (run_.status != Status::solved) {
      run_.message += ". Then ";
    }
    const Outcome reason = ending_.explain(trouble);
    run_.status = reason.status;
    run_.message += reason.message;
    has_ended_ = true;
  }

  /// The branch is still sound, so it goes on. The first such failure is reported.
  void note_missed_record(const Milestone& level, const Outcome& trouble) {
    if (std::exchange(run_.status, Status::inaccurate) == Status::solved) {
      run_.message = "a solution at " + parameter_text(steered_, level.value) +
                     " is missing: " + reason_of(trouble);
    }
  }

  void take(Step& step) {
    EventFinder finder(steered_, stepper_, step);
    const double errors = start_.error + step.end.error;
    marks_.clear();
    marks_.push_back({step.arc.from, {}});
    marks_.back().knot.dofs[varied()] = value_;
    if (step.crossing) {
      add_mark(std::move(step.crossing->knot), {.outcome = std::move(step.crossing->outcome),
                                                .kind = PointKind::branch_point,
                                                .junction = std::move(step.crossing->junction)});
    }
    add_mark(step.arc.to, {std::move(step.end)}, true);
    mark_fold(finder, step);
    mark_stops(finder, step);
    if (std::optional<Knot> knot =
            run_.points.empty() ? std::nullopt : finder.return_to(start_.profile, errors)) {
      Mark& mark = add_mark(*std::move(knot), {start_});
      mark.ends = mark.closes = true;
    }
    height_ = step.arc.from.height;
    for (int m = 1; m < count(marks_) && !has_ended_; ++m) {
      pass_levels(finder, step, marks_[m - 1], marks_[m]);
      if (!has_ended_) {
        record(step, marks_[m]);
      }
    }
  }

  Mark& add_mark(Knot knot, Waypoint point, bool is_last = false) {
    if (point.outcome.status == Status::solved) {
      knot.dofs[varied()] = point.outcome.profile.parameters[steered_.varied];
    }
    const auto is_later = [&knot](const Mark& mark) { return mark.knot.height >= knot.height; };
    const auto place = is_last || count(marks_) == 1
                           ? marks_.end()
                           : std::find_if(marks_.begin() + 1, marks_.end() - 1, is_later);
    return *marks_.insert(place, {std::move(knot), std::move(point)});
  }

  /// For values of opposite signs at the ends of the step. Null if that is a pole. A value at a
  /// branch point is zero if it is `negligible`.
  Mark* mark_zero(EventFinder& finder, const Indicator& indicator, double first, double last,
                  double negligible = 0) {
    Arc part{marks_.front().knot, marks_.back().knot};
    for (Mark& mark : marks_) {
      if (mark.point.kind == PointKind::branch_point) {
        const double value = finder.value_of(indicator, mark.knot);
        if (std::abs(value) <= std::max(negligible, at_branch_point * std::abs(last - first))) {
          return &mark;
        }
        const bool is_before = (value < 0) != (first < 0);
        (is_before ? part.to : part.from) = mark.knot;
        (is_before ? last : first) = value;
      }
    }
    std::optional<Event> event = finder.zero_of(indicator, part, first, last);
    return event ? &add_mark(std::move(event->knot), {std::move(event->outcome)}) : nullptr;
  }

  void mark_fold(EventFinder& finder, const Step& step) {
    const double size = step.sizes[steered_.varied_scale()];
    const double noise = slope_noise(problem().tolerance) * size;
    const double first = step.arc.from.slope[varied()];
    const double last = step.arc.to.slope[varied()];
    heading_ = heading_ == 0 && std::abs(first) > noise ? std::copysign(1.0, first) : heading_;
    if (!(last * heading_ < -noise)) {
      // A flat pitchfork has turned the parameter before its slope can show that.
      heading_ = step.crossing && std::abs(last) <= noise ? 0 : heading_;
      return;
    }
    const Indicator slope{[this](const FiniteProblem& /*on*/, const Grid& grid, const Knot& knot) {
                            return knot.slope[steered_.varied_dof(grid)];
                          },
                          slope_rounding * size, "a fold"};
    const double error = step.crossing ? promised_error * marks_[1].point.outcome.error : 0.0;
    // With this slope at a branch point, the parameter turns at a value that cannot be told from
    // it.
    const double negligible = std::sqrt(std::max(least_gap_to_fold, error) * size *
                                        std::abs(last - first) / step.arc.length());
    if (Mark* const mark =
            mark_zero(finder, slope, std::copysign(first, heading_), last, negligible)) {
      mark->knot.slope[varied()] = 0;
      mark->point.kind = mark->point.junction ? PointKind::branch_point : PointKind::fold;
      // Where the parameter stands still, the error of the panels may be all that turns it. A
      // pitchfork that is not smooth turns it in a corner.
      const double rate = std::max(std::abs(first), std::abs(last)) / size;
      if (mark->point.outcome.status != Status::solved &&
          rate * (step.crossing ? step.arc.length() / promised_error : 1.0) < problem().tolerance) {
        marks_.erase(marks_.begin() + (mark - marks_.data()));
      }
    }
    heading_ = -heading_;
  }

  void mark_stops(EventFinder& finder, const Step& step) {
    for (int stop = 0; stop < count(stop_values_); ++stop) {
      Indicator condition{[stop](const FiniteProblem& on, const Grid& grid, const Knot& knot) {
                            return stop_value(on, stop, grid, knot.dofs);
                          },
                          0, "the point at which until(...) holds"};
      const double last = finder.value_of(condition, step.arc.to);
      const double first = std::exchange(stop_values_[stop], last);
      if (((first < 0 && last >= 0) || (first > 0 && last <= 0)) &&
          (run_.points.empty() ? std::abs(first) : std::abs(last - first)) >
              stop_noise(problem(), stop, stepper_.station().grid(), step.arc.to.dofs)) {
        condition.rounding = slope_rounding * std::abs(last - first) / step.arc.length();
        if (Mark* const mark = mark_zero(finder, condition, first, last)) {
          mark->ends = true;
        }
      }
    }
  }

  /// Records the levels between two marks, along which the parameter goes one way.
  void pass_levels(EventFinder& finder, const Step& step, const Mark& before, Mark& after) {
    const Arc part{before.knot, after.knot};
    const double first = part.from.dofs[varied()];
    const double last = part.to.dofs[varied()];
    const double size = std::min(
        std::max(std::abs(last), steered_.least_scales[steered_.varied_scale()]), steered_.range());
    if (after.point.outcome.status == Status::solved) {
      after.ends = note_levels(steered_, after.point, same_value * size) || after.ends;
    }
    const std::vector<Milestone>& levels = steered_.levels;
    for (int k = 0; k < count(levels) && !has_ended_; ++k) {
      const Milestone& level = levels[first < last ? k : count(levels) - 1 - k];
      if (!(level.value > std::min(first, last) && level.value < std::max(first, last)) ||
          stands_for(after.point, level) ||
          (!run_.points.empty() && stands_for(run_.points.back(), level))) {
        continue;
      }
      Event event = finder.at_value(part, level.value);
      const double slack = std::min(problem().tolerance, default_tolerance) * size;
      if (event.outcome.status != Status::solved && std::abs(level.value - last) < slack) {
        after.point.recorded.push_back(level.as_given);
        after.ends = after.ends || level.is_bound;
      } else if (event.outcome.status != Status::solved && std::abs(level.value - first) < slack &&
                 !run_.points.empty()) {
        run_.points.back().recorded.push_back(level.as_given);
        has_ended_ = level.is_bound;
      } else if (event.outcome.status != Status::solved && !level.is_bound &&
                 !steered_.effort.stopped) {
        note_missed_record(level, event.outcome);
      } else {
        Mark mark{std::move(event.knot),
                  {.outcome = std::move(event.outcome), .recorded = {level.as_given}},
                  level.is_bound};
        record(step, mark);
      }
    }
  }

  static bool stands_for(const Waypoint& point, const Milestone& level) {
    return std::find(point.recorded.begin(), point.recorded.end(), level.as_given) !=
           point.recorded.end();
  }

  void record(const Step& step, Mark& mark) {
    if (mark.point.outcome.status != Status::solved) {
      give_up(mark.point.outcome);
      return;
    }
    const Grid& grid = stepper_.station().grid();
    const double before = std::exchange(height_, mark.knot.height);
    for (int k = 1; k <= sketches_per_point; ++k) {
      const double height = before + (height_ - before) * k / (sketches_per_point + 1);
      mark.point.sketches.push_back(
          to_profile(grid, step.arc.dofs_at(height), true, problem().mesh(grid)));
    }
    value_ = mark.knot.dofs[varied()];
    ending_.note(mark.point);
    run_.points.push_back(std::move(mark.point));
    run_.is_closed = mark.closes;
    has_ended_ = mark.ends;
  }

  SteeredProblem& steered_;
  const Outcome& start_;
  Run& run_;
  Stepper stepper_;
  RunEnding ending_;
  std::vector<Mark> marks_;  // of the latest step, from its start to its end
  // At the latest point. New panels may change a sign there, so it is not computed again.
  double value_;
  double height_ = 0;
  double heading_ = 0;  // the sign of the parameter's slope; 0 until it has one
  Vector stop_values_;
  bool has_ended_ = false;
};

}  // namespace

bool note_levels(const SteeredProblem& steered, Waypoint& point, double slack) {
  const double value = point.outcome.profile.parameters[steered.varied];
  bool is_at_bound = false;
  for (const Milestone& level : steered.levels) {
    if (std::abs(level.value - value) <= slack) {
      point.recorded.push_back(level.as_given);
      is_at_bound = is_at_bound || level.is_bound;
    }
  }
  return is_at_bound;
}

void follow_run(SteeredProblem& steered, Entry entry, const Outcome& start, Run& run) {
  Runner(steered, std::move(entry), start, run).follow();
}

}  // namespace tiba::detail
