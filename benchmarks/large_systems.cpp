// Times tiba, and COLNEW if it was found, on systems of n reactions at a ladder of tolerances, and
// prints CSV for peers/compare_systems.py. With the argument "lines", it solves Laplace's equation
// on 100 lines instead, and prints the time and the memory.

#include <cstdio>
#include <fstream>
#include <numbers>
#include <tiba/tiba.hpp>

#include "peers/colnew.hpp"
#include "timing.hpp"

namespace {

using namespace tiba;
using Species = unknown_array<"c">;

constexpr double rate = 30;
constexpr double budget = 0.03;
constexpr int sample_intervals = 20;

double feed(int i) { return i == 0 ? 1 : 0.1; }

/// How much of species j turns into species i. In the chain only the one before does, wholly.
double yield(int n, int i, int j) { return 1.0 / (n * (1 + std::abs(i - j))); }

auto setting(const Species& c, double accuracy) {
  return problem(on(0, 1), tolerance(accuracy), for_all(0, c.size(), [&](int i) {
                   return problem(d1(c[i])(0) == 0, c[i](1) == feed(i));
                 }));
}

Solution solve_chain(int n, double accuracy) {
  const Species c(n);
  return try_solve(
      d2(c[0]) == rate * c[0] * c[0],
      for_all(1, n, [&](int i) { return d2(c[i]) == rate * (c[i] * c[i] - c[i - 1] * c[i - 1]); }),
      setting(c, accuracy));
}

Solution solve_coupled(int n, double accuracy) {
  const Species c(n);
  const auto equation = [&](int i) {
    return d2(c[i]) ==
           rate *
               (c[i] * c[i] - sum_over(0, n, [&](int j) { return yield(n, i, j) * pow(c[j], 2); }));
  };
  return try_solve(for_all(0, n, equation), setting(c, accuracy));
}

/// `value(i, x)` is species i of the solution.
template <class Value>
void print_row(const char* solver, bool is_chain, int n, double seconds, const Value& value) {
  std::printf("%s,%s,%d,%g", solver, is_chain ? "chain" : "coupled", n, seconds);
  for (int i = 0; i < n; ++i) {
    for (int k = 0; k <= sample_intervals; ++k) {
      std::printf(",%.17g", value(i, 1.0 * k / sample_intervals));
    }
  }
  std::puts("");
}

void time_tiba(bool is_chain, int n, double accuracy) {
  Solution solution;
  const double seconds = best_seconds(
      [&] { solution = (is_chain ? solve_chain : solve_coupled)(n, accuracy); }, budget);
  if (solution) {
    print_row("tiba", is_chain, n, seconds,
              [&solution, c = Species(n)](int i, double at) { return solution[c[i]](at); });
  }
}

#ifdef TIBA_HAS_COLNEW
/// COLNEW's `eps` carries n.
template <bool IsChain>
colnew::Equations colnew_equations(int size) {
  const auto highest = [](double /*x*/, const double* z, double eps, double* out) {
    for (int i = 0, n = static_cast<int>(eps); i < n; ++i) {
      out[i] = rate * z[2 * i] * z[2 * i];
      for (int j = IsChain ? std::max(0, i - 1) : 0; j < (IsChain ? i : n); ++j) {
        out[i] -= rate * (IsChain ? 1.0 : yield(n, i, j)) * z[2 * j] * z[2 * j];
      }
    }
  };
  // COLNEW clears the Jacobian itself.
  const auto jacobian = [](double /*x*/, const double* z, double eps, double* out) {
    for (int i = 0, n = static_cast<int>(eps); i < n; ++i) {
      out[2 * i * n + i] = 2 * rate * z[2 * i];
      for (int j = IsChain ? std::max(0, i - 1) : 0; j < (IsChain ? i : n); ++j) {
        out[2 * j * n + i] -= 2 * rate * (IsChain ? 1.0 : yield(n, i, j)) * z[2 * j];
      }
    }
  };
  const auto conditions = [](double eps) {
    std::vector<colnew::Condition> all;
    for (int k = 0, n = static_cast<int>(eps); k < 2 * n; ++k) {
      all.push_back(k < n ? colnew::Condition{0, 2 * k + 1, 0}
                          : colnew::Condition{1, 2 * (k - n), feed(k - n)});
    }
    return all;
  };
  const auto start = [](double /*x*/, const double* /*z*/, double eps, double* out) {
    for (int i = 0; i < eps; ++i) {
      out[2 * i] = feed(i);
    }
  };
  return {std::vector<int>(size, 2), 0, 1, false, highest, jacobian, conditions, start};
}

void time_colnew(bool is_chain, int n, double accuracy) {
  constexpr int most_equations = 20;
  const colnew::Equations equations =
      is_chain ? colnew_equations<true>(n) : colnew_equations<false>(n);
  for (int points = 4; points <= 7 && n <= most_equations; ++points) {
    bool solved = false;
    const double seconds = best_seconds(
        [&] {
          solved = colnew::solve(equations, n, {accuracy, points}) == colnew::Ending::solved;
        },
        budget);
    if (solved) {
      print_row("COLNEW", is_chain, n, seconds, colnew::value);
    }
  }
}
#else
void time_colnew(bool /*is_chain*/, int /*n*/, double /*accuracy*/) {}
#endif

/// In megabytes, as Linux reports it; 0 elsewhere.
double peak_memory() {
  std::ifstream status("/proc/self/status");
  double kilobytes = 0;
  for (std::string word; status >> word && word != "VmHWM:";) {
  }
  status >> kilobytes;
  return kilobytes / 1024;
}

void report_lines() {
  using std::numbers::pi;
  constexpr int n = 100;
  constexpr double h = 1.0 / (n + 1);
  const Species c(n + 2);
  const auto line = [&](int i) {
    return problem(d2(c[i]) + (c[i - 1] - 2 * c[i] + c[i + 1]) / (h * h) == 0,
                   c[i](0) == std::sin(pi * i * h), c[i](1) == 0);
  };
  Solution solution;
  const double seconds = seconds_for(
      [&] { solution = solve(c[0] == 0, c[n + 1] == 0, for_all(1, n + 1, line), on(0, 1)); });
  const double decay = 2 * std::sin(pi * h / 2) / h;
  const double exact = std::sin(pi * 50 * h) * std::sinh(decay / 2) / std::sinh(decay);

  std::printf(
      "Laplace's equation on %d lines: %.0f ms, %.0f MB at most, and an error of %.1e in the "
      "middle\n",
      n, 1e3 * seconds, peak_memory(), std::abs(solution[c[50](0.5)] - exact));
}

}  // namespace

int main(int argc, char** argv) {
  if (argc > 1 && std::string_view(argv[1]) == "lines") {
    report_lines();
    return 0;
  }
  for (const bool is_chain : {true, false}) {
    for (const int n : {2, 5, 10, 20, 40}) {
      for (int digits = 2; digits <= 9; ++digits) {
        time_tiba(is_chain, n, std::pow(10.0, -digits));
        time_colnew(is_chain, n, std::pow(10.0, -digits));
      }
    }
  }
}
