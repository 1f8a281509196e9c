#include "tiba/diagram.hpp"

#include "output/csv.hpp"
#include "output/file.hpp"
#include "output/svg.hpp"
#include "result/access.hpp"
#include "result/branch_contents.hpp"

namespace tiba::detail {
namespace {

/// The straight lines that stand for the cubic between two points. A step turns by less than 45
/// degrees, but the axes of a plot may stretch that.
constexpr int lines_per_step = 12;

using Spot = std::array<double, 2>;

Spot place_of(const Solution& solution, const BranchContents& branch, const Measure& measure) {
  const double parameter = *Access::answer(solution).parameter(branch.parameter);
  return {parameter, measure.of(solution)};
}

/// The name of the parameter. Throws std::invalid_argument unless there is exactly one.
std::string parameter_of(const std::vector<Branch>& branches) {
  std::string name;
  std::string reason;
  for (const Branch& branch : branches) {
    const BranchContents& contents = Access::contents(branch);
    if (contents.points.empty()) {
      reason = ": " + contents.report.message;
    } else if (name.empty() || name == contents.parameter) {
      name = contents.parameter;
    } else {
      throw std::invalid_argument(
          joined({"tiba: the branches of a diagram must vary one parameter, "
                  "but these vary ",
                  name, " and ", contents.parameter}));
    }
  }
  if (name.empty()) {
    throw std::invalid_argument("tiba: there is nothing to write, since no branch has a point" +
                                reason);
  }
  return name;
}

/// The polynomial through evenly spaced places, at a fraction of the way.
Spot interpolated(const std::vector<Spot>& places, double fraction) {
  const double along = fraction * (count(places) - 1);
  Spot sum = places.front();
  for (int k = 1; k < count(places); ++k) {
    double weight = 1;
    for (int other = 0; other < count(places); ++other) {
      weight *= other == k ? 1.0 : (along - other) / (k - other);
    }
    sum[0] += weight * (places[k][0] - places.front()[0]);
    sum[1] += weight * (places[k][1] - places.front()[1]);
  }
  return sum;
}

/// Adds the way to `place` from `before`. The line stays within the values that the parameter has
/// at both, as the branch does.
void extend(Trace& trace, const Spot& before, const Spot& place, const BranchPoint& point,
            const BranchContents& branch, const Measure& measure) {
  std::vector<Spot> known{before};
  try {
    for (const Solution& sketch : point.sketches) {
      known.push_back(place_of(sketch, branch, measure));
    }
  } catch (const std::domain_error&) {
    // A sketch is too rough for some queries that its neighbours answer.
    known.resize(1);
  }
  known.push_back(place);
  const auto [low, high] = std::minmax(before[0], place[0]);
  for (int k = count(known) > 2 ? 1 : lines_per_step; k <= lines_per_step; ++k) {
    const Spot next =
        k < lines_per_step ? interpolated(known, static_cast<double>(k) / lines_per_step) : place;
    if (std::isfinite(next[1])) {
      trace.xs.push_back(std::clamp(next[0], low, high));
      trace.ys.push_back(next[1]);
    }
  }
}

const char* kind_text(PointKind kind) {
  return kind == PointKind::ordinary ? "" : (kind == PointKind::fold ? "fold" : "branch point");
}

}  // namespace

void write_diagram_csv(const std::filesystem::path& path, const std::vector<Branch>& branches,
                       const Measure& measure) {
  std::string text = joined({csv_field(csv_heading(parameter_of(branches))), ",",
                             csv_field(csv_heading(measure.name)), ",branch,kind\n"});
  for (int b = 0; b < count(branches); ++b) {
    const BranchContents& branch = Access::contents(branches[b]);
    for (const BranchPoint& point : branch.in_line) {
      const auto [parameter, value] = place_of(point.solution, branch, measure);
      text += joined({exact_text(parameter), ",", exact_text(value), ",", std::to_string(b), ",",
                      kind_text(point.kind), "\n"});
    }
  }
  write_file(path, text);
}

void write_diagram_svg(const std::filesystem::path& path, const std::vector<Branch>& branches,
                       const Measure& measure, const PlotLabels& labels) {
  const std::string parameter = parameter_of(branches);
  std::vector<Trace> traces;
  std::vector<Markers> markers{{kind_text(PointKind::fold), Markers::Shape::dot},
                               {kind_text(PointKind::branch_point), Markers::Shape::square}};
  for (int b = 0; b < count(branches); ++b) {
    const BranchContents& branch = Access::contents(branches[b]);
    Trace trace{count(branches) == 1 ? measure.name : "branch " + std::to_string(b), {}, {}};
    Spot before{};
    for (const BranchPoint& point : branch.in_line) {
      const Spot place = place_of(point.solution, branch, measure);
      extend(trace, &point == &branch.in_line.front() ? place : before, place, point, branch,
             measure);
      before = place;
      if (point.kind != PointKind::ordinary && std::isfinite(place[1])) {
        markers[point.kind == PointKind::fold ? 0 : 1].places.push_back(place);
      }
    }
    if (!branch.in_line.empty()) {
      traces.push_back(std::move(trace));
    }
  }
  std::erase_if(markers, [](const Markers& kind) { return kind.places.empty(); });
  write_file(path, svg_text(traces, markers,
                            {labels.title, labels.x == PlotLabels{}.x ? parameter : labels.x,
                             labels.y.empty() ? measure.name : labels.y}));
}

}  // namespace tiba::detail
