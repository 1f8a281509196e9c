// Times tiba, and COLNEW if it was found, on every case at a ladder of tolerances. Prints CSV for
// peers/compare.py. The last argument, if any, names the solver to run beside tiba.
#include <cstdio>
#include <limits>
#include <map>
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
/// COLNEW's room has no cap. The settings that run out of it get this many times as much, the
/// quickest first, until a case has spent the second number of seconds on that.
constexpr int room_growth = 10;
constexpr double patience = 10;

class ColnewRuns {
 public:
  ColnewRuns(int number, const cash::Level& level, std::vector<Setting>& all)
      : equations_(colnew::equations(number)), level_(level), all_(all) {}

  /// Tightens the tolerance until that is of no more use.
  void add_ladder(colnew::Settings settings) {
    for (int digits = least_digits; digits <= most_digits; ++digits) {
      settings.tolerance = std::pow(10.0, -digits);
      if (add(settings).error < least_error) {
        return;
      }
    }
  }

  /// A run with more room would take longer, so none is repeated that a success has beaten.
  void give_more_room() {
    for (double spent = 0; spent < patience && !cramped_.empty();) {
      auto run = cramped_.extract(cramped_.begin());
      if (run.key() < fastest_success_) {
        run.mapped().intervals *= room_growth;
        spent += add(run.mapped()).seconds;
      }
    }
  }

 private:
  const Setting& add(const colnew::Settings& settings) {
    const auto solve = [&equations = equations_, eps = level_.eps, settings] {
      return colnew::solve(equations, eps, settings);
    };
    colnew::Ending ending{};
    const double seconds = seconds_for([&] { ending = solve(); });
    const double error =
        ending == colnew::Ending::solved ? cash::error_of(colnew::value, level_) : failed;
    if (ending == colnew::Ending::out_of_room) {
      cramped_.emplace(seconds, settings);
    } else if (error < least_error) {
      fastest_success_ = std::min(fastest_success_, seconds);
    }
    all_.push_back({"COLNEW", settings.tolerance, solve, error, seconds});
    return all_.back();
  }

  const colnew::Equations& equations_;
  const cash::Level& level_;
  std::vector<Setting>& all_;
  std::multimap<double, colnew::Settings> cramped_;  // by the time that each took
  double fastest_success_ = failed;
};

void add_colnew(const cash::Problem& problem, const cash::Level& level, std::vector<Setting>& all) {
  ColnewRuns runs(problem.number, level, all);
  for (int points = 4; points <= 7; ++points) {
    for (const bool every_unknown : {true, false}) {
      for (const bool is_cautious : {false, true}) {
        if ((every_unknown || level.unknowns.size() > 1) && !(is_cautious && problem.linear)) {
          runs.add_ladder({0, points, every_unknown, is_cautious});
        }
      }
    }
  }
  runs.give_more_room();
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
