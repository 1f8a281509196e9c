// Usage: branches NAME
// The seconds that follow_branch takes on that problem, its number of points, and then its folds,
// its branch points and its recorded values. peers/compare_branches.py reads that.
#include <cstdio>
#include <numbers>
#include <tiba/tiba.hpp>

#include "timing.hpp"

using namespace tiba;
using namespace tiba::symbols;
using std::numbers::pi;

namespace {

constexpr parameter<"lambda"> lambda;
constexpr double seconds_for_each = 0.5;

/// `shown` is the number that is printed for each solution at `recorded`.
template <class Problem, class Number>
void measure(const Problem& of, double recorded, const Number& shown) {
  Branch branch;
  const double seconds =
      best_seconds([&] { branch = follow_branch(of, record_at(recorded)); }, seconds_for_each);
  std::printf("%g %zu", branch ? seconds : infinity, branch.points().size());
  for (const std::vector<Solution>& special : {branch.folds(), branch.branch_points()}) {
    for (const Solution& point : special) {
      std::printf(" %.15g", point[lambda]);
    }
  }
  for (const Solution& point : branch.at(recorded)) {
    std::printf(" %.15g", point[shown]);
  }
  std::printf("\n");
}

}  // namespace

int main(int argc, char** argv) {
  const auto measure_if = [wanted = std::string(argc > 1 ? argv[1] : "")](const char* name,
                                                                          const auto&... rest) {
    if (name == wanted) {
      measure(rest...);
    }
  };
  const auto slab = problem(on(0, 1), y(0) == 0, y(1) == 0);
  const auto rod = problem(d2(y) + lambda * sin(y) == 0, on(0, 1), d1(y)(0) == 0, d1(y)(1) == 0);
  measure_if("bratu_slab",
             problem(d2(y) + lambda * exp(y) == 0, slab, vary(lambda, 0, 4), until(y(0.5) == 10)),
             1, d1(y)(0));
  measure_if("bratu_sphere",
             problem(d2(y) + 2 * d1(y) / x + lambda * exp(y) == 0, on(0, 1), d1(y)(0) == 0,
                     y(1) == 0, vary(lambda, 0, 4), until(y(0) == 15)),
             2.05, y(0));
  measure_if("arrhenius",
             problem(d2(y) + lambda * exp(y / (1 + 0.2 * y)) == 0, slab, vary(lambda, 0, 6)), 4,
             d1(y)(0));
  measure_if("elastica_straight", problem(rod, vary(lambda, 1, 100), guess(y, 0)), 15, y(0));
  measure_if("elastica_buckled", problem(rod, vary(lambda, 20, 5), guess(y, 2.2 * cos(pi * x))), 15,
             y(0));
  measure_if("duffing",
             problem(lambda * lambda * d2(y) + 0.1 * lambda * d1(y) + y + y * y * y == 0.3 * cos(x),
                     on(0, 2 * pi), y(0) == y(2 * pi), d1(y)(0) == d1(y)(2 * pi),
                     vary(lambda, 1, 2), guess(y, 0.7 * cos(x))),
             1.5, y(0));
  measure_if("isola",
             problem(d2(y) + (3 + lambda * lambda) * exp(y) == 0, slab, vary(lambda, -1, 1),
                     guess(lambda, 0)),
             0.5, d1(y)(0));
}
