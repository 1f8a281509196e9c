// The 35 problems of J. R. Cash and F. Mazzia's test set for boundary value solvers.
#pragma once

#include <array>
#include <cmath>
#include <functional>
#include <span>
#include <string>
#include <tiba/solution.hpp>
#include <vector>

namespace cash {

/// Values of one unknown that hold to ten digits. They come from closed forms and from solvers
/// other than tiba.
struct Reference {
  double largest;                             // magnitude
  std::vector<std::array<double, 2>> points;  // x, value
};

/// One value of the problem's parameter.
struct Level {
  double eps;
  std::vector<Reference> unknowns;
};

struct Problem {
  int number;
  bool linear;
  tiba::Solution (*solve)(double eps, double tolerance);
  double (*exact)(double x, double eps);  // null if there is no closed form
};

inline constexpr std::array<const char*, 2> level_names{"mild", "hard"};

std::span<const Problem> linear_problems();
std::span<const Problem> nonlinear_problems();
/// Problems are numbered from 1; level 0 is mild and 1 is hard.
const Level& level(int number, int index);

inline std::vector<Problem> all_problems() {
  std::vector<Problem> all(35);
  for (const auto group : {linear_problems(), nonlinear_problems()}) {
    for (const Problem& problem : group) {
      all[problem.number - 1] = problem;
    }
  }
  return all;
}

/// Those of a solved problem, in the order of the references.
std::vector<tiba::Function> unknowns_of(int number, const tiba::Solution& solution);

/// The largest error of any unknown at the reference points, relative to its largest magnitude.
inline double error_of(const std::function<double(int unknown, double x)>& value_of,
                       const Level& level) {
  double error = 0;
  for (int j = 0; j < static_cast<int>(level.unknowns.size()); ++j) {
    for (const auto& [at, value] : level.unknowns[j].points) {
      const double gap = std::abs(value_of(j, at) - value) / level.unknowns[j].largest;
      error = gap <= error || std::isnan(error) ? error : gap;
    }
  }
  return error;
}

inline double error_of(int number, const tiba::Solution& solution, const Level& level) {
  const std::vector<tiba::Function> unknowns = unknowns_of(number, solution);
  return error_of([&unknowns](int j, double at) { return unknowns.at(j)(at); }, level);
}

}  // namespace cash
