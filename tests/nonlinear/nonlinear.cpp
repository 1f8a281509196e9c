#include <unistd.h>

#include <cstdio>

#include "support.hpp"

namespace {

auto bratu(double lambda) {
  return problem(d2(y) + lambda * exp(y) == 0, on(0, 1), y(0) == 0, y(1) == 0);
}

/// How many bytes `action` writes to the standard streams.
long bytes_printed(const std::function<void()>& action) {
  std::FILE* const file = std::tmpfile();
  std::fflush(nullptr);
  const std::array saved{dup(1), dup(2)};
  dup2(fileno(file), 1);
  dup2(fileno(file), 2);
  action();
  std::fflush(nullptr);
  for (const int stream : {1, 2}) {
    dup2(saved.at(stream - 1), stream);
    close(saved.at(stream - 1));
  }
  const long bytes = lseek(fileno(file), 0, SEEK_END);
  std::fclose(file);
  return bytes;
}

}  // namespace

TEST_CASE("bratu both") {
  const auto all = solve_all(d2(y) + exp(y) == 0, on(0, 1), y(0) == 0, y(1) == 0);
  REQUIRE(all.size() == 2);
  CHECK_THAT(all[0][y(0.5)], near(0.14053921440047));
  CHECK_THAT(all[1][y(0.5)], near(4.0914672461893));
}

TEST_CASE("quadratic both") {
  const auto all = solve_all(d2(y) == 1.5 * y * y, on(0, 1), y(0) == 4, y(1) == 1);
  REQUIRE(all.size() == 2);
  CHECK_THAT(all[0][d1(y)(0)], near(-8));
  CHECK_THAT(all[1][d1(y)(0)], near(-35.858548825));
}

TEST_CASE("a loose tolerance does not merge solutions that differ in a parameter") {
  const auto all = solve_all(d2(y) == (k - 2) * (k - 3), on(0, 1), y(0) == 1, y(1) == 1,
                             d1(y)(0) == 0, tolerance(0.01));
  REQUIRE(all.size() == 2);
  CHECK_THAT(std::min(all[0][k], all[1][k]), near(2, 0.01));
  CHECK_THAT(std::max(all[0][k], all[1][k]), near(3, 0.01));
}

TEST_CASE("Bratu is solved through Ceres up to its fold, and refused past it") {
  CHECK(solve(bratu(1)).report().ceres_iterations > 0);
  CHECK_THAT(solve(bratu(1))(0.5), near(0.1405392144));
  const double stretch = std::exp(solve(bratu(3.5138))(0.5) / 2);
  CHECK_THAT(8 * std::pow(std::acosh(stretch) / stretch, 2), near(3.5138));
  const auto past = try_solve(bratu(3.5139));
  CHECK(past.status() == Status::not_converged);
  CHECK(mentions(past.report().message, "multiplied by 1.0000"));
  CHECK(solve_all(bratu(4)).empty());
}

TEST_CASE("a guess chooses the branch, and an earlier solution keeps to it") {
  Solution sol = solve(bratu(1), guess(y, 16 * x * (1 - x)));
  CHECK_THAT(sol(0.5), near(4.0914672461893));
  for (const double lambda : {1.2, 1.5, 1.8, 2.0}) {
    sol = solve(bratu(lambda), guess(sol));
  }
  const double stretch = std::exp(sol(0.5) / 2);
  CHECK(sol(0.5) > 2);
  CHECK_THAT(8 * std::pow(std::acosh(stretch) / stretch, 2), near(2));
}

TEST_CASE("continuation is reported, and an earlier solution makes it needless") {
  const auto shock = [](double eps) {
    return problem(eps * d2(y) + y * d1(y) == y, on(0, 1), y(0) == 1, y(1) == 1.5);
  };
  double largest_factor = 0;
  const auto cold = solve(shock(1e-6), on_progress([&](const Progress& progress) {
                            if (progress.stage == Progress::Stage::continuation) {
                              largest_factor = std::max(largest_factor, progress.continuation);
                            }
                          }));
  CHECK(largest_factor > 100);
  CHECK(cold.report().continuation_steps > 0);
  CHECK(mentions(cold.report().message, "continuation"));
  const auto warm = solve(shock(1.1e-6), guess(cold));
  CHECK(warm.report().continuation_steps == 0);
  CHECK(4 * warm.report().iterations < cold.report().iterations);
  CHECK_THAT(warm(0.5), near(1));
}

TEST_CASE("equations that are undefined or flat at the default guess are solved") {
  CHECK_THAT(solve(d2(y) == log(y) - 1, on(0, 1), d1(y)(0) == 0, d1(y)(1) == 0)(0.3),
             near(std::exp(1)));
  CHECK_THAT(solve(d2(y) == 12 * sqrt(y), on(0, 1), y(0) == 0, y(1) == 1)(0.5), near(0.0625, 1e-6));
  CHECK_THAT(solve(d1(y) == pow(y, 1), on(0, 1), y(0) == 1)(1), near(std::exp(1)));
  CHECK(solve(d2(y) == y * y * y + y, on(0, 1), y(0) == 0, y(1) == 0, guess(y, 1))(0.5) == 0);
}

TEST_CASE("nothing is printed, whatever goes wrong") {
  const auto ends = problem(on(0, 1), y(0) == 0, y(1) == 1);
  int solved = 0;
  CHECK(bytes_printed([&] {
          solved += try_solve(d2(y) == sqrt(-1 - y * y), ends) ? 1 : 0;
          solved += try_solve(d2(y) * d2(y) == -1, ends) ? 1 : 0;
          solved += try_solve(d2(y) == -exp(exp(8 * y)), ends) ? 1 : 0;
          solved += try_solve(d2(y) == 1e3 * sqrt(y) + 1e3, ends) ? 1 : 0;
        }) == 0);
  CHECK(solved == 0);
}

TEST_CASE("nothing is printed on the uniform grid either", "[with_fftw]") {
  Solution solution;
  CHECK(bytes_printed([&] { solution = try_solve(bratu(10), uniform_grid{}); }) == 0);
  CHECK(solution.status() == Status::not_converged);
}

TEST_CASE("an exception from a callable reaches the caller unchanged") {
  struct Own {};
  for (const int fatal_call : {1, 20, 40, 60}) {
    int calls = 0;
    CHECK_THROWS_AS(solve(d2(y) + fn([&](auto value) {
                            using std::exp;
                            return ++calls == fatal_call ? throw Own() : exp(value);
                          })(y) ==
                              0,
                          on(0, 1), y(0) == 0, y(1) == 0),
                    Own);
  }
}

TEST_CASE("the iteration does not cross a pole of the equation") {
  const auto uptake = solve(d2(y) == 100 * y / (0.01 + y), on(0, 1), d1(y)(0) == 0, y(1) == 1);
  CHECK(uptake[y].min() > -1e-8);
  // The first integral, with y(0) too small to count.
  CHECK_THAT(uptake[d1(y)(1)], near(std::sqrt(200 * (1 - 0.01 * std::log(101))), 1e-6));
}

TEST_CASE("a conductivity may be a table of the temperature") {
  const auto conductivity = table({200, 400, 600, 1000}, {10, 12, 15, 16});
  const auto sol = solve(d1(conductivity(y) * d1(y)) == 0, on(0, 1), y(0) == 300, y(1) == 900);
  // The integral of the conductivity over the temperature is linear in x.
  CHECK_THAT(sol(1150 / 8462.5), near(400, 1e-7));
  CHECK_THAT(sol(3850 / 8462.5), near(600, 1e-7));
}
