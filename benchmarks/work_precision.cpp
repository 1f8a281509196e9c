// Times tiba, and COLNEW if it was found, on every case at a ladder of tolerances. Prints CSV for
// peers/compare.py. Arguments, if any, name the solvers to run.
#include <cstdio>
#include <limits>
#include <string>

#include "cases/cash.hpp"
#include "peers/colnew.hpp"
#include "timing.hpp"

namespace {

constexpr double failed = std::numeric_limits<double>::infinity();
constexpr double budget = 0.004;

void print_row(const char* solver, int number, int level, double tolerance, double error,
               double seconds) {
  std::printf("%s,%d,%s,%g,%g,%g\n", solver, number, cash::level_names.at(level), tolerance, error,
              1e6 * seconds);
}

void time_tiba(const cash::Problem& problem, int index, double tolerance) {
  const cash::Level& level = cash::level(problem.number, index);
  const tiba::Solution solution = problem.solve(level.eps, tolerance);
  const double seconds = best_seconds([&] { problem.solve(level.eps, tolerance); }, budget);
  print_row("tiba", problem.number, index, tolerance,
            solution ? cash::error_of(solution, level) : failed, seconds);
}

#ifdef TIBA_HAS_COLNEW
void time_colnew(int number, int index, double tolerance) {
  const cash::Level& level = cash::level(number, index);
  const colnew::Equations& equations = colnew::equations(number);
  for (int points = 4; points <= 7; ++points) {
    bool solved = false;
    const double seconds = best_seconds(
        [&] { solved = colnew::solve(equations, level.eps, tolerance, points); }, budget);
    print_row("COLNEW", number, index, tolerance,
              solved ? cash::error_of(colnew::value, level) : failed, seconds);
  }
}
#else
void time_colnew(int /*number*/, int /*index*/, double /*tolerance*/) {}
#endif

}  // namespace

int main(int argc, char** argv) {
  const bool with_colnew = argc < 2 || std::string(argv[argc - 1]) == "COLNEW";
  for (const cash::Problem& problem : cash::all_problems()) {
    for (const int index : {0, 1}) {
      for (int digits = 2; digits <= 11; ++digits) {
        const double tolerance = std::pow(10.0, -digits);
        time_tiba(problem, index, tolerance);
        if (with_colnew) {
          time_colnew(problem.number, index, tolerance);
        }
      }
    }
  }
}
