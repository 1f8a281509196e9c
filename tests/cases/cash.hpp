// The 35 problems of J. R. Cash and F. Mazzia's test set for boundary value solvers.
#pragma once

#include <array>
#include <functional>
#include <span>
#include <string>
#include <tiba/solution.hpp>
#include <vector>

namespace cash {

/// One value of the problem's parameter, with values of the first unknown that hold to ten digits.
/// They come from closed forms and from solvers other than tiba.
struct Level {
  double eps;
  double max_abs_y;
  std::vector<std::array<double, 2>> reference;  // x, y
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

/// The largest error at the reference points, relative to the largest magnitude.
inline double error_of(const std::function<double(double)>& y, const Level& level) {
  double error = 0;
  for (const auto& [at, value] : level.reference) {
    const double gap = std::abs(y(at) - value) / level.max_abs_y;
    error = gap <= error ? error : gap;
  }
  return error;
}

}  // namespace cash
