#include "support.hpp"

namespace {

auto bratu() { return problem(d2(y) + exp(y) == 0, on(0, 1), y(0) == 0, y(1) == 0); }
constexpr double bratu_peak = 0.14053921440047;

std::vector<double> evenly_between(double from, double to, int pieces) {
  std::vector<double> points;
  for (int i = 1; i < pieces; ++i) {
    points.push_back(from + (to - from) * i / pieces);
  }
  return points;
}

/// A bubble whose wall is held in place only weakly, from a guess that is 1.6 widths off.
Solution thin_wall() {
  return try_solve(d2(y) + 3 / x * d1(y) == y * (y - 1) * (y - 0.5) - 0.0075 * y * y,
                   on(0, infinity), d1(y)(0) == 0, y(infinity) == 0,
                   guess(y, 0.507 * (1 - tanh((x - 140) / 2.8))));
}
/// By shooting.
bool is_thin_wall(const Solution& sol) { return sol && near(0.41735490413).match(sol(145)); }

/// A soliton between walls, which is only at rest in the middle, from a guess beside that.
Solution soliton_in_a_box() {
  return try_solve(d2(y) == y - 2 * y * y * y, on(-8, 8), y(-8) == 0, y(8) == 0,
                   guess(y, 1 / cosh(x - 1)));
}
bool is_soliton(const Solution& sol) { return sol && near(1 / std::cosh(1), 1e-5).match(sol(1)); }

/// Falkner-Skan flow, led round its fold and then stepped away from it.
Solution reverse_flow() {
  const auto flow = problem(d3(y) + y * d2(y) + k * (1 - d1(y) * d1(y)) == 0, on(0, infinity),
                            y(0) == 0, d1(y)(0) == 0, d1(y)(infinity) == 1);
  auto earlier = try_solve(flow, k == -0.05);
  for (int i = 1; i <= 45; ++i) {
    earlier = try_solve(flow, d2(y)(0) == 0.4 - 0.01 * i, guess(earlier));
  }
  for (const double pressure : {-0.19, -0.18}) {
    earlier = try_solve(flow, k == pressure, guess(earlier));
  }
  return earlier;
}
/// By shooting; Stewartson gives -0.0977.
bool is_reverse_flow(const Solution& sol) {
  return sol && near(-0.097692060135).match(sol[d2(y)(0)]);
}

}  // namespace

TEST_CASE("Ceres alone solves the paper's grid, or a coarser one first", "[with_fftw]") {
  for (const int intervals : {64, 128, 300}) {
    const auto sol = solve(bratu(), uniform_grid{.intervals = intervals});
    CHECK_THAT(sol(0.5), near(bratu_peak, 1e-10));
    CHECK(sol.report().ceres_iterations >= 3);
    CHECK(sol.report().iterations == sol.report().ceres_iterations);
  }
  const auto large = solve(bratu(), uniform_grid{.intervals = 2048});
  CHECK_THAT(large(0.5), near(bratu_peak, 1e-12));
  CHECK(large.report().ceres_iterations >= 3);
  CHECK(large.report().iterations <= large.report().ceres_iterations + 2);
}

TEST_CASE("Ceres takes a small cold start to convergence, and Newton's method the rest") {
  for (const int panels : {1, 3, 8}) {
    std::size_t on_first_grid = 0;
    const auto sol = solve(bratu(), breakpoints(evenly_between(0, 1, panels)),
                           on_progress([&](const Progress& progress) {
                             on_first_grid =
                                 on_first_grid > 0 ? on_first_grid : progress.iterations;
                           }));
    CHECK_THAT(sol(0.5), near(bratu_peak));
    CHECK(sol.report().ceres_iterations >= 3);
    CHECK(sol.report().ceres_iterations == on_first_grid);
    CHECK(sol.report().iterations > on_first_grid);
    CHECK(solve(bratu(), guess(sol)).report().ceres_iterations == 0);
  }
  CHECK(solve(bratu(), breakpoints(evenly_between(0, 1, 100))).report().ceres_iterations == 0);
  CHECK(solve(d2(y) == y, on(0, 1), y(0) == 0, y(1) == 1).report().ceres_iterations == 0);
}

TEST_CASE("a first step that raises the residual hands a cold start to Newton's method") {
  // The first step overshoots far into the exponential.
  const auto hump = 4 * sin(pi * x);
  const auto sol =
      solve(d2(y) - exp(y) == -pi * pi * hump - exp(hump), on(0, 1), y(0) == 0, y(1) == 0);
  CHECK_THAT(sol(0.5), near(4));
  CHECK(sol.report().ceres_iterations == 1);
}

TEST_CASE("Ceres converges with parameters, integrals in x and distant points on several panels") {
  std::size_t on_first_grid = 0;
  const auto sol = solve(
      d2(y) + k * y == integrate(y) - y(0.5) * 2 / pi + y * y - sin(pi * x) * sin(pi * x), on(0, 1),
      y(0) == y(1), y(1) == 0, integrate(y * y) == 0.5, guess(y, 4 * x * (1 - x)), guess(k, 9),
      breakpoints(evenly_between(0, 1, 8)), on_progress([&](const Progress& progress) {
        on_first_grid = on_first_grid > 0 ? on_first_grid : progress.iterations;
      }));
  CHECK_THAT(sol[k], near(pi * pi));
  CHECK_THAT(sol(0.25), near(std::sqrt(0.5)));
  CHECK(sol.report().ceres_iterations == on_first_grid);
  CHECK(on_first_grid <= 6);
}

TEST_CASE("Ceres takes over on a system far too large for a dense matrix") {
  const auto sol =
      try_solve(d2(y) == y - 2 * y * y * y, on(-40, 40), y(-40) == 0, y(40) == 0,
                guess(y, 1.02 / cosh(x - 1)), breakpoints(evenly_between(-40, 40, 2000)));
  CHECK(sol.report().unknowns > 30'000);
  CHECK(sol.report().ceres_iterations > 0);
  CHECK_THAT(sol[integrate(y * y)], near(2, 1e-7));
}

TEST_CASE("problems that need Ceres are solved") {
  CHECK(is_thin_wall(thin_wall()));
  CHECK(is_soliton(soliton_in_a_box()));
  CHECK(is_reverse_flow(reverse_flow()));
}

#ifdef TIBA_CERES_SOLVE
namespace {
thread_local bool ceres_is_stubbed = false;
thread_local int general_runs = 0;
thread_local int tiny_runs = 0;
}  // namespace

// The linker sends the library's calls of ceres::Solve through the second of these.
void real_solve(const void* options, void* problem, void* summary) asm("__real_" TIBA_CERES_SOLVE);
void wrapped_solve(const void* options, void* problem,
                   void* summary) asm("__wrap_" TIBA_CERES_SOLVE);
void wrapped_solve(const void* options, void* problem, void* summary) {
  ++general_runs;
  if (!ceres_is_stubbed) {
    real_solve(options, problem, summary);
  }
}

// Likewise for its TinySolver.
void real_tiny_solve(const void* task) asm("__real_" TIBA_TINY_SOLVE);
void wrapped_tiny_solve(const void* task) asm("__wrap_" TIBA_TINY_SOLVE);
void wrapped_tiny_solve(const void* task) {
  ++tiny_runs;
  if (!ceres_is_stubbed) {
    real_tiny_solve(task);
  }
}

TEST_CASE("a cold start on few panels goes to TinySolver, and a larger one to the general solver") {
  for (const int panels : {1, 4, 8}) {
    general_runs = tiny_runs = 0;
    CHECK_THAT(solve(bratu(), breakpoints(evenly_between(0, 1, panels)))(0.5), near(bratu_peak));
    CHECK((tiny_runs > 0) == (panels < 8));
    CHECK((general_runs > 0) == (panels == 8));
  }
}

TEST_CASE("they are not solved without it") {
  ceres_is_stubbed = true;
  CHECK(solve(bratu()).report().ceres_iterations == 0);
  CHECK_FALSE(is_thin_wall(thin_wall()));
  CHECK_FALSE(is_soliton(soliton_in_a_box()));
  CHECK_FALSE(is_reverse_flow(reverse_flow()));
  ceres_is_stubbed = false;
}
#endif
