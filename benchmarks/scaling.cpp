// How time and memory grow: sweeps, waves, marches, the uniform grid, and integral terms.
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <thread>
#include <tiba/tiba.hpp>

#include "timing.hpp"

namespace {

using namespace tiba;
using namespace tiba::symbols;

struct Cost {
  double seconds = 1e9;
  double megabytes = 0;
};

/// The least time and the peak memory of a new process that runs `action` once. In a process that
/// repeats it, the allocator would keep the pages of a small solve but not those of a large one.
template <class Action>
Cost first_solve_cost(const Action& action) {
  Cost cost;
  std::array<int, 2> ends{};
  for (int run = 0; run < 9 && pipe(ends.data()) == 0; ++run) {
    const pid_t child = fork();
    double seconds = cost.seconds;
    if (child == 0) {
      seconds = seconds_for(action);
      _exit(write(ends[1], &seconds, sizeof seconds) > 0 ? 0 : 1);
    }
    close(ends[1]);
    rusage usage{};
    wait4(child, nullptr, 0, &usage);
    if (read(ends[0], &seconds, sizeof seconds) > 0) {
      cost = {std::min(cost.seconds, seconds), static_cast<double>(usage.ru_maxrss) / 1024};
    }
    close(ends[0]);
  }
  return cost;
}

void sweep(int first, int stride, bool warm) {
  Solution earlier;
  for (int i = first; i < 10'000; i += stride) {
    const double lambda = 3.5 * (i + 1) / 10'000;
    const auto bratu = problem(d2(y) + lambda * exp(y) == 0, on(0, 1), y(0) == 0, y(1) == 0);
    earlier = warm ? solve(bratu, guess(earlier)) : solve(bratu);
  }
}

void sweeps() {
  double cold = 1e9;
  double warm = 1e9;
  double threaded = 1e9;
  double forked = 1e9;  // shares nothing, so it shows what the machine's two cores can give
  // Taking turns evens out a machine whose speed drifts.
  for (int round = 0; round < 40; ++round) {
    cold = std::min(cold, seconds_for([] { sweep(0, 1, false); }));
    warm = std::min(warm, seconds_for([] { sweep(0, 1, true); }));
    threaded = std::min(threaded, seconds_for([] {
                          std::thread other(sweep, 0, 2, true);
                          sweep(1, 2, true);
                          other.join();
                        }));
    forked = std::min(forked, seconds_for([] {
                        const pid_t child = fork();
                        sweep(child == 0 ? 0 : 1, 2, true);
                        child == 0 ? _exit(0) : static_cast<void>(waitpid(child, nullptr, 0));
                      }));
  }
  std::printf(
      "10,000 Bratu problems, microseconds each: cold %.1f, warm %.1f (%.2f times faster), "
      "warm on two threads %.1f (%.2f times faster again; two processes, %.2f)\n\n",
      100 * cold, 100 * warm, cold / warm, 100 * threaded, warm / threaded, warm / forked);
}

/// A cold start must find its panels too.
void steep_sweep(bool warm) {
  Solution earlier;
  for (int i = 0; i < 1000; ++i) {
    const double mu = 10 + 5.0 * i / 1000;
    const auto troesch = problem(d2(y) == mu * sinh(mu * y), on(0, 1), y(0) == 0, y(1) == 1);
    earlier = warm ? solve(troesch, guess(earlier)) : solve(troesch);
  }
}

void steep_sweeps() {
  const auto [warm, cold] = seconds_of_both([] { steep_sweep(true); }, [] { steep_sweep(false); });
  std::printf(
      "1,000 Troesch problems, microseconds each: cold %.1f, warm %.1f (%.2f times faster)\n\n",
      1000 * cold, 1000 * warm, cold / warm);
}

Solution waves(double k) {
  return solve(d2(y) == -k * k * y, on(0, 1), y(0) == 0, y(1) == std::sin(k));
}

Solution on_uniform_grid(int cells) {
  return solve(d2(y) == 0.1 * d1(y) + (1 + x * x) * y + cos(x), on(1, 3), y(1) == 1, d1(y)(3) == 0,
               uniform_grid{.intervals = cells}, tolerance(1e-10));
}

Solution pendulum(double length) {
  return solve(d2(y) + sin(y) == 0, on(0, length), y(0) == 0, d1(y)(0) == 1.5);
}

Solution bratu_on_grid(int cells) {
  return solve(d2(y) + exp(y) == 0, on(0, 1), y(0) == 0, y(1) == 0,
               uniform_grid{.intervals = cells});
}

template <class Size, class Solve>
std::vector<Cost> first_solve_costs(const std::vector<Size>& sizes, const Solve& solve_at) {
  std::vector<Cost> all;
  all.reserve(sizes.size());
  for (const Size size : sizes) {
    all.push_back(first_solve_cost([&] { solve_at(size); }));
  }
  return all;
}

template <class Size, class Solve>
void print_growth(const char* title, const std::vector<Size>& sizes, const std::vector<Cost>& costs,
                  const Solve& solve_at) {
  std::printf(
      "| %s | Unknowns | First solve, ms | Ratio | Peak MB | Ratio | Repeated, ms "
      "|\n|---|---|---|---|---|---|---|\n",
      title);
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    const Cost& before = costs[i > 0 ? i - 1 : 0];
    const double repeated = best_seconds([&] { solve_at(sizes[i]); }, 1);
    std::printf("| %g | %zu | %.3g | %.1f | %.0f | %.1f | %.3g |\n", 1.0 * sizes[i],
                solve_at(sizes[i]).report().unknowns, 1e3 * costs[i].seconds,
                costs[i].seconds / before.seconds, costs[i].megabytes,
                costs[i].megabytes / before.megabytes, 1e3 * repeated);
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
  const std::vector<double> lengths{50, 500, 5000, 50'000};
  const std::vector<int> bratu_cells{64, 128, 256, 300, 304, 512, 600, 4096};
  const std::vector<double> frequencies{1, 30, 100, 300};
  // The shared tables are built now, and the new processes start while this one is still small.
  waves(1);
  const auto wave_costs = first_solve_costs(wave_numbers, waves);
  const auto grid_costs = first_solve_costs(cells, on_uniform_grid);
  const auto march_costs = first_solve_costs(lengths, pendulum);
  const auto bratu_costs = first_solve_costs(bratu_cells, bratu_on_grid);
  const auto integral_costs = first_solve_costs(frequencies, fredholm_with);
  sweeps();
  steep_sweeps();
  print_growth("y'' = -k^2 y, k", wave_numbers, wave_costs, waves);
  print_growth("Uniform grid, M", cells, grid_costs, on_uniform_grid);
  print_growth("Pendulum, length", lengths, march_costs, pendulum);
  print_growth("Bratu on the uniform grid, M", bratu_cells, bratu_costs, bratu_on_grid);
  integral_cost();
  print_growth("Fredholm, frequency of the source", frequencies, integral_costs, fredholm_with);
}
