#include "branch/network.hpp"

#include "branch/ending.hpp"
#include "branch/entries.hpp"
#include "branch/events.hpp"
#include "branch/run.hpp"
#include "step/size_limits.hpp"
#include "verdict/refusals.hpp"

namespace tiba::detail {
namespace {

/// A periodic problem may have branches without end. These allow some seconds.
constexpr std::size_t most_points = 20'000;
constexpr double most_work_limits = 8;

/// A branch point, and how often the branches so far have passed it. Two pass a simple one.
struct Meeting {
  Profile profile;
  double error = 0;
  std::shared_ptr<const Junction> junction;
  bool is_at_bound = false;  // so the other branch may lie outside the range
  int passes = 1;
};

void follow_course(SteeredProblem& steered, Entrance entrance, Course& course) {
  course.start.outcome = std::move(entrance.start);
  for (Entry& entry : entrance.entries) {
    if (course.runs.empty()) {
      note_levels(steered, course.start, 0);
    } else if (course.runs.back().is_closed || steered.effort.stopped) {
      break;
    }
    const Outcome& start = course.start.outcome;
    steered.effort.parameter = steered.as_given(start.profile.parameters[steered.varied]);
    follow_run(steered, std::move(entry), start, course.runs.emplace_back());
  }
  Effort& effort = steered.effort;
  course.effort = std::exchange(effort, {.stopped = effort.stopped, .parameter = effort.parameter});
}

void note_passes(const SteeredProblem& steered, const Course& course,
                 std::vector<Meeting>& meetings) {
  const double tolerance = tolerance_of(steered.model);
  for (const Run& run : course.runs) {
    for (const Waypoint& point : run.points) {
      if (!point.junction) {
        continue;
      }
      const auto known =
          std::find_if(meetings.begin(), meetings.end(), [&](const Meeting& meeting) {
            return is_same_solution(point.outcome.profile, meeting.profile, point.junction->sizes,
                                    point.outcome.error + meeting.error);
          });
      if (known != meetings.end()) {
        ++known->passes;
      } else {
        const double value = point.outcome.profile.parameters[steered.varied];
        const double room = std::min(value - steered.low, steered.high - value);
        meetings.push_back({point.outcome.profile, point.outcome.error, point.junction,
                            room <= tolerance * point.junction->sizes[steered.varied_scale()]});
      }
    }
  }
}

bool are_enough(const Model& model, const std::vector<Course>& courses) {
  std::size_t points = 0;
  double work = 0;
  for (const Course& course : courses) {
    for (const Run& run : course.runs) {
      points += run.points.size();
      work += run.work;
    }
  }
  return points > most_points || work > most_work_limits * work_limit(model);
}

}  // namespace

void follow_network(SteeredProblem& steered, Outcome first, double heading, bool with_crossing_ones,
                    std::vector<Course>& courses) {
  follow_course(steered, enter_at(steered, std::move(first), heading), courses.emplace_back());
  if (!with_crossing_ones) {
    return;
  }
  std::vector<Meeting> meetings;
  note_passes(steered, courses.back(), meetings);
  for (std::size_t n = 0; n < meetings.size(); ++n) {
    const Meeting meeting = meetings[n];
    if (meeting.passes > 1) {
      continue;
    }
    const bool gives_up = are_enough(steered.model, courses) || steered.effort.stopped;
    Entrance entrance{{Status::not_converged, ""}};
    if (gives_up) {
      entrance.start =
          steered.effort.stopped
              ? Outcome{Status::inaccurate, stopped_message}
              : Outcome{Status::not_converged,
                        "there are too many branches; narrow the range, or use until(...)"};
    } else if (meeting.junction->is_multiple) {
      entrance.start.message =
          "that is a multiple branch point; break the symmetry with a condition, or follow each "
          "branch from a guess";
    } else {
      entrance = enter_across(steered, *meeting.junction);
    }
    if (entrance.entries.empty() && !gives_up && meeting.is_at_bound) {
      continue;
    }
    if (entrance.entries.empty()) {
      entrance.start.message = "the branch that crosses at " +
                               parameter_text(steered, meeting.profile.parameters[steered.varied]) +
                               " was not followed: " + entrance.start.message;
    }
    follow_course(steered, std::move(entrance), courses.emplace_back());
    if (gives_up) {
      return;
    }
    note_passes(steered, courses.back(), meetings);
  }
}

}  // namespace tiba::detail
