#include "cases/paper_problems.hpp"

namespace zou {

using std::numbers::pi;

Problem homogeneous(const ConditionKind& kind) {
  const auto mode = [](double at, double cosine, double sine) {
    const double angle = pi * (at - 1) / 2;
    return std::exp(-2 * angle) * (cosine * std::cos(angle) + sine * std::sin(angle));
  };
  return {-2 * pi,
          -1.25 * pi * pi,
          [](double /*at*/) { return 0.0; },
          [mode](double at) { return mode(at, 1, 3); },
          [mode](double at) { return mode(at, pi / 2, -3.5 * pi); },
          kind};
}

Problem forced(const ConditionKind& kind, double theta) {
  const auto f = [theta](double at) { return at * std::cos(theta * at); };
  const auto slope = [theta](double at) {
    return std::cos(theta * at) - theta * at * std::sin(theta * at);
  };
  const auto r = [=](double at) {
    return -2 * theta * std::sin(theta * at) - theta * theta * f(at) - 0.1 * slope(at) - f(at);
  };
  return {0.1, 1, r, f, slope, kind};
}

std::vector<TableRow> table_rows() {
  const auto converging = [](const ConditionKind& kind, int cells, double tiba, double tibo,
                             double rk4) {
    return TableRow{std::string(kind.name) + ", M = " + std::to_string(cells),
                    homogeneous(kind),
                    cells,
                    tiba,
                    tibo,
                    rk4};
  };
  const auto driven = [](const ConditionKind& kind, int halves, double tiba, double tibo,
                         double rk4) {
    return TableRow{std::string(kind.name) + ", theta = " + std::to_string(halves) + " pi/2",
                    forced(kind, halves * pi / 2),
                    128,
                    tiba,
                    tibo,
                    rk4};
  };
  return {converging(initial, 64, 1.8e-6, 1.8e-6, 3.0e-5),
          converging(initial, 128, 1.5e-9, 1.7e-9, 1.7e-6),
          converging(initial, 256, 1.6e-12, 3.9e-10, 1.0e-7),
          converging(initial, 512, 1.3e-12, 9.8e-10, 6.3e-9),
          converging(mix1, 64, 7.7e-5, 1.1e-4, 0),
          converging(mix1, 128, 4.1e-8, 6.9e-6, 0),
          converging(mix1, 256, 1.2e-10, 4.3e-7, 0),
          converging(mix1, 512, 8.0e-11, 2.7e-8, 0),
          driven(initial, 1, 4.7e-9, 5.3e-9, 8.6e-8),
          driven(initial, 3, 2.6e-8, 2.6e-8, 4.3e-6),
          driven(dirichlet, 1, 2.1e-12, 7.0e-10, 1.1e-8),
          driven(dirichlet, 3, 3.1e-11, 1.2e-9, 9.1e-7),
          driven(mix1, 1, 5.0e-10, 2.4e-9, 4.1e-8),
          driven(mix1, 3, 1.2e-8, 1.2e-8, 1.4e-6),
          driven(mix2, 1, 2.3e-8, 2.3e-8, 1.0e-1),
          driven(mix2, 3, 1.7e-7, 1.7e-7, 1.0e-1)};
}

double grid_error(const Problem& problem, const std::vector<double>& values) {
  double error = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double at = 1 + 2.0 * static_cast<double>(i) / static_cast<double>(values.size() - 1);
    const double gap = std::abs(values[i] - problem.exact(at));
    error = gap <= error ? error : gap;
  }
  return error;
}

std::vector<double> tiba_values(const Problem& problem, int cells) {
  const auto solution =
      tiba::solve(problem.whole(), tiba::uniform_grid{.intervals = cells, .margin = 1.0});
  std::vector<double> values;
  for (int i = 0; i <= cells / 2; ++i) {
    values.push_back(solution(1 + 4.0 * i / cells));
  }
  return values;
}

}  // namespace zou
