#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fstream>

#include "support.hpp"

namespace {

auto waves(double square) {
  return problem(d2(y) + square * y == 0, on(0, 1), y(0) == 0, y(1) == 1);
}
auto modes() { return problem(-d2(y) == k * y, on(0, 1), y(0) == 0, y(1) == 0); }

/// The data covers y, and `stretch` times x, from 0 to 1.
auto heated(double source, double right, double stretch = 1) {
  const auto data = table({0, 1}, {1, 2});
  return problem(d2(y) + source * data(y) == data(stretch * x) - data, on(0, 1), y(0) == 0,
                 y(1) == right);
}

std::vector<double> spaced(int count) {
  std::vector<double> points(count);
  for (int i = 0; i < count; ++i) {
    points[i] = i / (count - 1.0);
  }
  return points;
}

bool is_refused(const Solution& sol, const std::string& cause) {
  UNSCOPED_INFO(sol.report().message);
  return sol.status() == Status::inaccurate && mentions(sol.report().message, cause);
}

}  // namespace

TEST_CASE("data that alone passes max_unknowns is refused before it is sampled") {
  int calls = 0;
  const auto counted = [&calls](double /*at*/) { return ++calls * 0.0; };
  const auto bvp = problem(d2(y) == counted, y(0) == 0, y(1) == 1);
  const auto many = breakpoints(spaced(250'000));
  CHECK(is_refused(try_solve(bvp, on(0, 1), many), "max_unknowns = 4000000; raise it"));
  CHECK(is_refused(try_solve(bvp, on(0, infinity), many), "breakpoints"));
  CHECK(calls == 0);
  CHECK(is_refused(try_solve(bvp, on(0, infinity), breakpoints(spaced(20'000))), "breakpoints"));
  CHECK(is_refused(try_solve(heated(1, 0), many), "breakpoints"));
  CHECK(mentions(thrown<SolveError>([&] { (void)solve_all(heated(1, 0), many); }), "breakpoints"));
  CHECK(mentions(thrown<SolveError>([&] { (void)eigenpairs(modes(), lowest(1), many); }),
                 "breakpoints"));
  const auto data = table(spaced(1000), spaced(1000));
  CHECK(is_refused(try_solve(y == data + volterra(y(t)), on(0, 1)), "max_unknowns = 4000;"));
  CHECK(try_solve(waves(1), breakpoints(std::vector(1000, 0.5)), max_unknowns(100)));
}

TEST_CASE("max_unknowns has a ceiling, and waves beyond it are refused on few panels") {
  CHECK(try_solve(waves(1), max_unknowns(infinity)));
  const auto stop_if_large = on_progress([](const Progress& now) { return now.unknowns < 1000; });
  for (const int points : {2, 30}) {
    // Only a part of the interval has waves.
    const Solution sol =
        try_solve(d2(y) + where(x < 0.1, 1e20, 0) * y == 0, on(0, 1), y(0) == 1, y(1) == 1,
                  breakpoints(spaced(points)), max_unknowns(1e18), stop_if_large);
    CHECK(is_refused(sol, "20000000 unknowns, the ceiling"));
    CHECK_FALSE(mentions(sol.report().message, "raise it"));
  }
}

#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#ifndef __has_feature
#define TIBA_CAN_LIMIT_MEMORY
#elif !__has_feature(address_sanitizer) && !__has_feature(thread_sanitizer)
#define TIBA_CAN_LIMIT_MEMORY
#endif
#endif

// A sanitizer aborts where an allocation would throw.
#ifdef TIBA_CAN_LIMIT_MEMORY
namespace {

bool blames_memory(const std::function<void()>& call) {
  return mentions(thrown<SolveError>(call), "inaccurate: ran out of memory");
}

/// Runs the checks in a process with 32 MB to spare. Gives the number of the first that fails, from
/// 1, or else 0.
int first_failure_in_little_memory(const std::vector<std::function<bool()>>& checks) {
  const pid_t child = fork();
  if (child == 0) {
    rlim_t pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    const rlim_t bytes = pages * sysconf(_SC_PAGESIZE) + (rlim_t{32} << 20U);
    const rlimit limit{bytes, bytes};
    if (setrlimit(RLIMIT_AS, &limit) != 0) {
      std::abort();
    }
    int number = 1;
    try {
      for (const auto& check : checks) {
        if (!check()) {
          _exit(number);
        }
        ++number;
      }
    } catch (const std::exception&) {
      _exit(number);
    }
    _exit(0);
  }
  int status = -1;
  waitpid(child, &status, 0);
  return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

}  // namespace

TEST_CASE("running out of memory is inaccurate, with the reason") {
  const auto many = breakpoints(spaced(50'000));
  const std::vector<std::function<bool()>> checks{
      [&] { return is_refused(try_solve(waves(1), many), "memory"); },
      [] {
        return blames_memory([] { (void)solve_all(heated(1, 0), breakpoints(spaced(20'000))); });
      },
      [&] { return blames_memory([&] { (void)eigenpairs(modes(), lowest(1), many); }); },
      [] { return bool(try_solve(waves(1))); }};
  CHECK(first_failure_in_little_memory(checks) == 0);
}

TEST_CASE("FFTW is not let run out of memory", "[with_fftw]") {
  const auto interpolates = [] { (void)interpolate(x, on(0, 1), {.intervals = 500'009}); };
  CHECK(first_failure_in_little_memory({[&] { return blames_memory(interpolates); }}) == 0);
}
#endif

TEST_CASE("the user's own bad_alloc is not taken for the library's") {
  const auto failing = [](double /*at*/) -> double { throw std::bad_alloc(); };
  CHECK_THROWS_AS(try_solve(d1(y) == failing, on(0, 1), y(0) == 0), std::bad_alloc);
  const auto callback =
      on_progress([](const Progress& /*now*/) { throw std::length_error("own"); });
  CHECK(thrown<std::length_error>([&] { (void)try_solve(waves(1), callback); }) == "own");
}

TEST_CASE("a table that is read outside its range is named as the cause") {
  for (const auto& bvp :
       {heated(20, 0), heated(5.5, 0), heated(-1, 0), heated(1, 5), heated(1, 0, 2)}) {
    const std::string message = try_solve(bvp).report().message;
    CAPTURE(message);
    CHECK(mentions(message, "table, spline or Function is read outside its range [0, 1]"));
    CHECK_FALSE(mentions(message, "fold"));
  }
}

TEST_CASE("the edge of a function's domain is told from a fold") {
  const auto message = [](double source, double right) {
    return try_solve(d2(y) + source * exp(y) == 1e-3 * sqrt(y + 1), on(0, 1), y(0) == 0,
                     y(1) == right)
        .report()
        .message;
  };
  CHECK(mentions(message(1, -2), "domains of sqrt"));
  CHECK(mentions(message(4, 0), "fold"));
}

TEST_CASE("a NaN among the arguments is named") {
  const double nan = std::nan("");
  const auto message = thrown<std::invalid_argument>;
  const std::string shift = message([&] { (void)eigenpairs(modes(), nearest(nan, 1)); });
  CHECK((mentions(shift, "shift") && !mentions(shift, "count")));
  CHECK(mentions(message([&] { solve(waves(1), breakpoints(nan)); }), "not a number"));
  CHECK(mentions(message([&] { (void)interpolate(x, on(0, nan)); }), "not a number"));
  const auto bvp = problem(d1(y) == k * y, on(0, 1), y(0) == 1, y(1) == 2);
  CHECK(mentions(message([&] { solve(bvp, guess(k, nan)); }), "guess for k"));
  CHECK(mentions(message([&] { solve(bvp, guess(y, nan)); }), "guess for y"));
}
