// How time and memory grow: sweeps, waves, the uniform grid, and integral terms.
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <thread>
#include <tiba/tiba.hpp>

#include "timing.hpp"

namespace {

using namespace tiba;
using namespace tiba::symbols;

/// The peak memory, in MB, of a new process that runs `action`.
template <class Action>
double peak_megabytes(const Action& action) {
  std::fflush(stdout);
  const pid_t child = fork();
  if (child == 0) {
    action();
    _exit(0);
  }
  rusage usage{};
  wait4(child, nullptr, 0, &usage);
  return static_cast<double>(usage.ru_maxrss) / 1024;
}

void sweep(int first, int last, bool warm) {
  Solution earlier;
  for (int i = first; i < last; ++i) {
    const double lambda = 3.5 * (i + 1) / 10'000;
    const auto bratu = problem(d2(y) + lambda * exp(y) == 0, on(0, 1), y(0) == 0, y(1) == 0);
    earlier = warm ? solve(bratu, guess(earlier)) : solve(bratu);
  }
}

void sweeps() {
  const double cold = best_seconds([] { sweep(0, 10'000, false); }, 2);
  const double warm = best_seconds([] { sweep(0, 10'000, true); }, 2);
  const double threaded = best_seconds(
      [] {
        const std::jthread other(sweep, 0, 5000, true);
        sweep(5000, 10'000, true);
      },
      2);
  std::printf(
      "10,000 Bratu problems, microseconds each: cold %.1f, warm %.1f (%.2f times faster), "
      "warm on two threads %.1f (%.2f times faster again)\n\n",
      100 * cold, 100 * warm, cold / warm, 100 * threaded, warm / threaded);
}

Solution waves(double k) {
  return solve(d2(y) == -k * k * y, on(0, 1), y(0) == 0, y(1) == std::sin(k));
}

Solution on_uniform_grid(int cells) {
  return solve(d2(y) == 0.1 * d1(y) + (1 + x * x) * y + cos(x), on(1, 3), y(1) == 1, d1(y)(3) == 0,
               uniform_grid{.intervals = cells}, tolerance(1e-10));
}

/// Memory is measured first, while this process is still small.
template <class Size, class Solve>
std::vector<double> peaks(const std::vector<Size>& sizes, const Solve& solve_at) {
  std::vector<double> all;
  all.reserve(sizes.size());
  for (const Size size : sizes) {
    all.push_back(peak_megabytes([&] { solve_at(size); }));
  }
  return all;
}

template <class Size, class Solve>
void print_growth(const char* title, const std::vector<Size>& sizes,
                  const std::vector<double>& memory, const Solve& solve_at) {
  std::printf(
      "| %s | Unknowns | Milliseconds | Ratio | Peak MB | Ratio |\n|---|---|---|---|---|---|\n",
      title);
  double before = 0;
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    const double time = best_seconds([&] { solve_at(sizes[i]); }, 1);
    std::printf("| %g | %zu | %.3g | %.1f | %.0f | %.1f |\n", 1.0 * sizes[i],
                solve_at(sizes[i]).report().unknowns, 1e3 * time, i > 0 ? time / before : 1.0,
                memory[i], i > 0 ? memory[i] / memory[i - 1] : 1.0);
    before = time;
  }
  std::puts("");
}

Solution fredholm_with(double frequency) {
  return solve(d2(y) == 0.1 * d1(y) + y + cos(frequency * x) + 0.5 * fredholm(exp(x * t) * y(t)),
               on(0, 1), y(0) == 1, d1(y)(1) == 0, tolerance(1e-10));
}

void integral_cost() {
  const double with = best_seconds([] { fredholm_with(1); }, 1);
  const double without = best_seconds(
      [] {
        solve(d2(y) == 0.1 * d1(y) + y + cos(1.0 * x), on(0, 1), y(0) == 1, d1(y)(1) == 0,
              tolerance(1e-10));
      },
      1);
  std::printf(
      "A smooth Fredholm problem to 1e-10: %.1f microseconds, %.1f times the %.1f without its "
      "integral\n\n",
      1e6 * with, with / without, 1e6 * without);
}

}  // namespace

int main() {
  const std::vector<double> wave_numbers{1e4, 1e5};
  const std::vector<int> cells{4096, 16'384, 65'536};
  const std::vector<double> frequencies{1, 30, 100, 300};
  const auto wave_memory = peaks(wave_numbers, waves);
  const auto grid_memory = peaks(cells, on_uniform_grid);
  const auto integral_memory = peaks(frequencies, fredholm_with);
  sweeps();
  print_growth("y'' = -k^2 y, k", wave_numbers, wave_memory, waves);
  print_growth("Uniform grid, M", cells, grid_memory, on_uniform_grid);
  integral_cost();
  print_growth("Fredholm, frequency of the source", frequencies, integral_memory, fredholm_with);
}
