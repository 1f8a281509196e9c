// Times tiba, and COLNEW if it was found, on every case at a ladder of tolerances. Prints CSV for
// peers/compare.py. The last argument, if any, names the solver to run beside tiba.
#include <cstdio>
#include <limits>
#include <string>

#include "cases/cash.hpp"
#include "peers/colnew.hpp"
#include "timing.hpp"

namespace {

constexpr double failed = std::numeric_limits<double>::infinity();
constexpr int least_digits = 2;
constexpr int most_digits = 11;

/// All the settings of a case take turns, which evens out a machine whose speed drifts. In seconds,
/// each has this long in a round, and is timed again only until it has used up its share.
constexpr int rounds = 8;
constexpr double turn = 5e-4;
constexpr double share = 0.1;

/// One solver with one choice of its options.
struct Setting {
  const char* solver;
  double tolerance;
  std::function<void()> solve;
  double error = failed;
  double seconds = failed;  // the least
};

void add_tiba(const cash::Problem& problem, const cash::Level& level, std::vector<Setting>& all) {
  for (int digits = least_digits; digits <= most_digits; ++digits) {
    const double tolerance = std::pow(10.0, -digits);
    const auto solve = [=, eps = level.eps] { return problem.solve(eps, tolerance); };
    const tiba::Solution solution = solve();
    all.push_back({"tiba", tolerance, solve,
                   solution ? cash::error_of(problem.number, solution, level) : failed});
  }
}

#ifdef TIBA_HAS_COLNEW
/// No figure needs a smaller error.
constexpr double least_error = 1e-10;

/// Tightens the tolerance until that is of no more use, or would only take more room.
void add_ladder(const colnew::Equations& equations, const cash::Level& level,
                colnew::Settings settings, std::vector<Setting>& all) {
  for (int digits = least_digits; digits <= most_digits; ++digits) {
    settings.tolerance = std::pow(10.0, -digits);
    const auto solve = [&equations, settings, eps = level.eps] {
      return colnew::solve(equations, eps, settings);
    };
    colnew::Ending ending{};
    const double seconds = seconds_for([&] { ending = solve(); });
    all.push_back({"COLNEW", settings.tolerance, solve,
                   ending == colnew::Ending::solved ? cash::error_of(colnew::value, level) : failed,
                   seconds});
    if (ending == colnew::Ending::out_of_room || all.back().error < least_error) {
      return;
    }
  }
}

void add_colnew(const cash::Problem& problem, const cash::Level& level, std::vector<Setting>& all) {
  const colnew::Equations& equations = colnew::equations(problem.number);
  for (int points = 4; points <= 7; ++points) {
    for (const bool every_unknown : {true, false}) {
      for (const bool is_cautious : {false, true}) {
        if ((every_unknown || level.unknowns.size() > 1) && !(is_cautious && problem.linear)) {
          add_ladder(equations, level, {0, points, every_unknown, is_cautious}, all);
        }
      }
    }
  }
}
#else
void add_colnew(const cash::Problem& /*problem*/, const cash::Level& /*level*/,
                std::vector<Setting>& /*all*/) {}
#endif

void time_in_turns(std::vector<Setting>& settings) {
  for (int round = 0; round < rounds; ++round) {
    for (Setting& setting : settings) {
      if (setting.error < failed && (round == 0 || round * setting.seconds < share)) {
        setting.seconds = std::min(setting.seconds, best_seconds(setting.solve, turn));
      }
    }
  }
}

}  // namespace

int main(int argc, char** argv) {
  const bool with_colnew = argc < 2 || std::string(argv[argc - 1]) == "COLNEW";
  for (const cash::Problem& problem : cash::all_problems()) {
    for (const int index : {0, 1}) {
      const cash::Level& level = cash::level(problem.number, index);
      std::vector<Setting> settings;
      add_tiba(problem, level, settings);
      if (with_colnew) {
        add_colnew(problem, level, settings);
      }
      time_in_turns(settings);
      for (const Setting& setting : settings) {
        std::printf("%s,%d,%s,%g,%g,%g\n", setting.solver, problem.number,
                    cash::level_names.at(index), setting.tolerance, setting.error,
                    1e6 * setting.seconds);
      }
    }
  }
}
