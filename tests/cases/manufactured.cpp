#include <algorithm>
#include <array>

#include "cases/hostile.hpp"

namespace manufactured {
namespace {

using tiba::Status;

/// A family's place decides what its seeds draw, so add new ones at the end. Families whose trials
/// are slow have small shares.
constexpr std::array table{
    Family{"second order", second_order_trial, 72, false},
    Family{"orders 1 to 4", any_order_trial, 32, false},
    Family{"systems", system_trial, 24, false},
    Family{"integral terms", integral_trial, 8, false},
    Family{"nonlinear", nonlinear_trial, 24, false},
    Family{"turning points and wells", well_trial, 200, true},
    Family{"infinite intervals", infinite_trial, 15, true},
    Family{"singular ends", singular_end_trial, 20, true},
    Family{"scaling and jumps", wall_trial, 220, true},
    Family{"constraints", constraint_trial, 5, true},
    Family{"layers", layer_trial, 160, true},
    Family{"waves and near-resonance", wave_trial, 160, true},
    Family{"queries", query_trial, 60, true},
    Family{"complex values", complex_trial, 60, true},
    Family{"large systems", array_trial, 5, true},
    Family{"unknown ends", unknown_end_trial, 20, true},
    Family{"point sources", point_source_trial, 25, true},
    Family{"branches", branch_trial, 10, true},
    Family{"sensitivities", sensitivity_trial, 50, true},
};

/// Families share a range of the generator's seeds in groups, so that adding one moves no other.
std::uint64_t generator_seed(std::size_t family, std::uint64_t seed) {
  constexpr std::uint64_t group = 5;
  constexpr std::uint64_t range = std::uint64_t{1} << 56U;
  return family / group * range + seed * group + family % group;
}

std::string failure_line(const Trial& trial, std::uint64_t seed) {
  const char* kind = trial.wrong_verdict() ? "wrong verdict" : "wrong answer";
  return describe(trial.refused() ? "refused" : kind, "at seed", seed,
                  "[" + trial.description + "] tolerance", trial.tolerance, "error", trial.error,
                  "-", trial.report);
}

/// How much y magnifies the rounding of x, which no solver in doubles can avoid.
double steepness(const Exact& exact, const Points& points) {
  Real before = exact(points.front());
  Real largest = std::abs(before);
  Real steepest = 0;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Real value = exact(points[i]);
    largest = std::max(largest, std::abs(value));
    if (std::isfinite(points[i - 1]) && std::isfinite(points[i])) {
      steepest =
          std::max(steepest, std::abs((value - before) * points[i] / (points[i] - points[i - 1])));
    }
    before = value;
  }
  return static_cast<double>(steepest / largest);
}

}  // namespace

bool Trial::wrong_verdict() const {
  const bool either = truth == Truth::nearly_singular;
  switch (report.status) {
    case Status::solved:
      return truth != Truth::one && !either;
    case Status::infinitely_many:
      return (truth != Truth::infinitely_many && !either) || !null_space_fits;
    case Status::no_solution:
      return truth != Truth::none && !either;
    default:
      return false;
  }
}

bool Trial::refused() const {
  return !solved() && report.status != Status::infinitely_many &&
         report.status != Status::no_solution;
}

std::span<const Family> families() { return table; }

Trial run(std::size_t family, std::uint64_t seed) {
  Random random(generator_seed(family, seed));
  return table.at(family).draw(random);
}

void Tally::add(const Tally& other) {
  cases += other.cases;
  wrong_answers += other.wrong_answers;
  wrong_verdicts += other.wrong_verdicts;
  refused += other.refused;
  well_conditioned += other.well_conditioned;
  well_conditioned_refused += other.well_conditioned_refused;
  worst_ratio = std::max(worst_ratio, other.worst_ratio);
  broken.insert(broken.end(), other.broken.begin(), other.broken.end());
  refusals.insert(refusals.end(), other.refusals.begin(), other.refusals.end());
}

std::string Tally::failures(std::size_t most) const {
  std::string text;
  for (const auto* lines : {&broken, &refusals}) {
    for (std::size_t i = 0; i < std::min(most, lines->size()); ++i) {
      text += (*lines)[i] + '\n';
    }
    if (lines->size() > most) {
      text += describe("and", lines->size() - most, "more\n");
    }
  }
  return text;
}

Tally run_many(std::size_t family, std::uint64_t first_seed, int cases) {
  Tally tally;
  tally.cases = cases;
  for (std::uint64_t seed = first_seed; seed < first_seed + cases; ++seed) {
    const Trial trial = run(family, seed);
    tally.wrong_answers += trial.wrong_answer() ? 1 : 0;
    tally.wrong_verdicts += trial.wrong_verdict() ? 1 : 0;
    tally.refused += trial.refused() ? 1 : 0;
    tally.well_conditioned += trial.well_conditioned ? 1 : 0;
    tally.worst_ratio = std::max(tally.worst_ratio, trial.error / trial.tolerance);
    if (trial.breaks_promise()) {
      tally.broken.push_back(failure_line(trial, seed));
    } else if (trial.well_conditioned && trial.refused()) {
      ++tally.well_conditioned_refused;
      tally.refusals.push_back(failure_line(trial, seed));
    }
  }
  return tally;
}

double true_error(const OfX& found, const Exact& exact, const Points& points) {
  Real worst = 0;
  Real largest = 0;
  for (const double at : points) {
    const Real value = exact(at);
    const Real gap = std::abs(found(at) - value);
    if (std::isnan(gap)) {
      return unbounded;
    }
    worst = std::max(worst, gap);
    largest = std::max(largest, std::abs(value));
  }
  return static_cast<double>(worst / largest);
}

void compare(Trial& trial, const OfX& found, const Exact& exact, const Points& points) {
  trial.error = std::max(trial.error, true_error(found, exact, points));
}

Trial judge(const tiba::Solution& solution, double tolerance, const Known& known) {
  constexpr double margin = 100;            // of the tolerance over the magnified rounding
  constexpr std::size_t highest_order = 2;  // among the problems that can be singular
  Trial trial{.report = solution.report(),
              .tolerance = tolerance,
              .description = known.description,
              .truth = known.truth};
  const double allowed = tolerance / (margin * std::numeric_limits<double>::epsilon());
  trial.well_conditioned = known.truth == Truth::one && known.amplification < allowed &&
                           steepness(known.solution, known.points) < allowed;
  if (solution && known.solution) {
    compare(trial, solution[tiba::symbols::y], known.solution, known.points);
  }
  if (solution.status() == Status::infinitely_many) {
    const std::size_t dimension = solution.null_space().size();
    trial.null_space_fits = dimension > 0 && dimension <= highest_order;
    trial.description += describe(", null space", dimension);
  }
  return trial;
}

Points crowded_points(double from, double to, Points features, double finest) {
  constexpr int even_points = 29;
  constexpr double ratio = 2.7;  // of successive distances from a feature
  const double length = to - from;
  features.insert(features.end(), {from, to});
  Points points = features;
  for (int i = 1; i < even_points; ++i) {
    points.push_back(from + length * i / even_points);
  }
  for (const double feature : features) {
    double distance = length / even_points;
    while (distance > finest * length) {
      distance /= ratio;
      points.insert(points.end(), {feature - distance, feature + distance});
    }
  }
  std::erase_if(points, [=](double at) { return at < from || at > to; });
  std::sort(points.begin(), points.end());
  points.erase(std::unique(points.begin(), points.end()), points.end());
  return points;
}

}  // namespace manufactured
