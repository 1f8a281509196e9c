#include "entry/publish_branch.hpp"

#include "entry/held_parameter.hpp"
#include "entry/publish.hpp"
#include "result/access.hpp"

namespace tiba::detail {
namespace {

class Publisher {
 public:
  Publisher(const Model& model, const SteeredProblem& steered, BranchContents& contents)
      : model_(model), steered_(steered), contents_(contents) {}

  void add(Course& course) {
    const BranchPoint start = published(course.start);
    contents_.in_line.push_back(start);
    for (int r = 0; r < count(course.runs); ++r) {
      Run& run = course.runs[r];
      // The second run goes on from the start, so the line is turned to end there.
      turn_line_if(r > 0);
      for (Waypoint& point : run.points) {
        const bool closes = run.is_closed && &point == &run.points.back();
        contents_.in_line.push_back(closes ? BranchPoint{start.solution} : published(point));
        contents_.points.insert(contents_.points.end(), closes ? 1 : 0, start.solution);
        for (Profile& sketch : point.sketches) {
          contents_.in_line.back().sketches.push_back(sketched(std::move(sketch)));
        }
      }
      turn_line_if(r > 0);
      contents_.is_closed = contents_.is_closed || run.is_closed;
      Report& report = contents_.report;
      report.status = report.status == Status::solved ? run.status : report.status;
      report.message +=
          (report.message.empty() || run.message.empty() ? "" : ". The other way, ") + run.message;
    }
  }

 private:
  [[nodiscard]] Solution sketched(Profile profile) const {
    Outcome outcome{.profile = std::move(profile)};
    steered_.restore(outcome);
    return make_solution(model_, {}, std::move(outcome));
  }

  BranchPoint published(Waypoint& point) {
    steered_.restore(point.outcome);
    point.outcome.sensitivities = sensitivities_on_branch(model_, point.outcome, point.kind);
    const Solution solution = make_solution(model_, {}, std::move(point.outcome));
    contents_.points.push_back(solution);
    if (point.kind != PointKind::ordinary) {
      (point.kind == PointKind::fold ? contents_.folds : contents_.branch_points)
          .push_back(solution);
    }
    for (const double value : point.recorded) {
      contents_.recorded[value].push_back(solution);
    }
    Report& report = contents_.report;
    report.error_estimate = std::max(report.error_estimate, solution.report().error_estimate);
    report.unknowns = std::max(report.unknowns, solution.report().unknowns);
    report.panels = std::max(report.panels, solution.report().panels);
    return {solution, point.kind};
  }

  void turn_line_if(bool turns) {
    std::vector<BranchPoint>& line = contents_.in_line;
    if (!turns) {
      return;
    }
    std::reverse(line.begin(), line.end());
    for (int k = count(line) - 1; k > 0; --k) {
      line[k].sketches.swap(line[k - 1].sketches);
      std::reverse(line[k].sketches.begin(), line[k].sketches.end());
    }
  }

  const Model& model_;
  const SteeredProblem& steered_;
  BranchContents& contents_;
};

}  // namespace

Branch make_branch(const Model& model, const SteeredProblem* steered, Course course) {
  const auto contents = std::make_shared<BranchContents>();
  const auto [name, from, to] = model.variation.value_or(Variation{});
  contents->parameter = name;
  contents->recorded = {{from, {}}, {to, {}}};
  for (const double value : model.recorded) {
    contents->recorded[value];
  }
  const Outcome& start = course.start.outcome;
  const bool has_start = start.status == Status::solved;
  contents->report = {.status = start.status,
                      .path = model.linear ? Path::direct : Path::ceres,
                      .error_estimate = has_start ? 0.0 : unbounded,
                      .iterations = course.effort.iterations,
                      .continuation_steps = course.effort.continuation_steps,
                      .message = has_start ? "" : start.message,
                      .ceres_iterations = course.effort.ceres_iterations};
  if (has_start) {
    Publisher(model, *steered, *contents).add(course);
  }
  return Access::branch(contents);
}

}  // namespace tiba::detail
