#include "spectrum/spectra.hpp"

TEST_CASE("bound states are found from any shift, and the box that holds them adds none") {
  const auto well = problem(-d2(y) - 6 * y / pow(cosh(x), 2) == k * y, on(-infinity, infinity),
                            y(-infinity) == 0, y(infinity) == 0);
  const auto states = eigenpairs(well, nearest(-10, 5));
  REQUIRE(states.size() == 2);
  CHECK_THAT(states[0].value.real(), near(-4));
  CHECK_THAT(states[1].value.real(), near(-1));
  CHECK(
      eigenpairs(-d2(y) == k * y, on(0, infinity), y(0) == 0, y(infinity) == 0, lowest(3)).empty());
  const auto hydrogen = eigenpairs(-d2(y) - 2 * y / x == k * y, on(0, infinity), y(0) == 0,
                                   y(infinity) == 0, nearest(-2, 3));
  REQUIRE(hydrogen.size() == 3);
  CHECK_THAT(hydrogen[2].value.real(), near(-1.0 / 9, 1e-7));
}

TEST_CASE("no bound state is skipped, however weakly bound") {
  const auto line = problem(on(-infinity, infinity), y(-infinity) == 0, y(infinity) == 0);
  const auto smooth = eigenpairs(-d2(y) - 12 * y / pow(cosh(x), 2) == k * y, line, lowest(2));
  REQUIRE(smooth.size() == 2);
  CHECK_THAT(smooth[0].value.real(), near(-1));
  CHECK_THAT(smooth[1].value.real(), near(-4));
  const auto square =
      eigenpairs(-d2(y) + where(abs(x) < 1, -10, 0) * y == k * y, line, nearest(-10, 4));
  REQUIRE(square.size() == 3);
  const double inside = std::sqrt(10 + square[2].value.real());
  CHECK_THAT(inside * std::tan(inside), near(std::sqrt(-square[2].value.real()), 1e-7));
  CHECK(eigenpairs(-d2(y) + 25 * pow(1 - exp(-x), 2) * y == k * y, line, lowest(7)).size() == 5);
}

TEST_CASE("a distant well is not overlooked") {
  const auto levels =
      eigenpairs(-d2(y) + fmin(x * x, pow(x - 40, 2) - 0.5) * y == k * y, on(-infinity, infinity),
                 y(-infinity) == 0, y(infinity) == 0, lowest(2));
  REQUIRE(levels.size() == 2);
  CHECK_THAT(levels[0].value.real(), near(0.5));
  CHECK_THAT(levels[1].value.real(), near(1));
}

TEST_CASE("a system's truncation reaches past the turning points at the shift") {
  check_values(eigenpairs(schroedinger_system(x * x, -infinity, infinity), nearest(701.3, 1)),
               {701});
  check_values(eigenpairs(schroedinger_system(-2 / x, 0, infinity), nearest(-1.0 / 890, 2)),
               {-1.0 / 900, -1.0 / 841});
  CHECK(mentions(try_eigenpairs(schroedinger_system(-2 / x, 0, infinity), lowest(2)).report.message,
                 "pile up"));
}

TEST_CASE("states behind the box modes of a long truncation are found") {
  const auto wells = -6 / pow(cosh(x), 2) - 15.75 / pow(cosh(x - 60), 2);
  check_values(eigenpairs(schroedinger_system(wells, -infinity, infinity), nearest(50, 6)),
               {-0.25, -1, -2.25, -4, -6.25, -12.25});
}

TEST_CASE("a weak state of a distant well is not blurred away") {
  // By spectral elements. The last is the second state of the smooth well.
  const auto wells = -0.2 * exp(-pow((x - 128.17) / 4, 2)) - where(abs(x + 101.49) < 4, 0.5, 0.0);
  check_values(eigenpairs(schroedinger_system(wells, -infinity, infinity), nearest(-2e-3, 1),
                          tolerance(1e-3)),
               {-0.00165977901}, 1e-3);
}

TEST_CASE("a narrow resonance is no eigenvalue") {
  // Alone, v would have a state at 1. It leaks into u, whose waves never end.
  const auto leak = 1e-9 * exp(-x * x);
  CHECK(eigenpairs(-d2(u) + leak * v == k * u,
                   -d2(v) + (17 - 20 / pow(cosh(x), 2)) * v + leak * u == k * v,
                   on(-infinity, infinity), u(-infinity) == 0, u(infinity) == 0, v(-infinity) == 0,
                   v(infinity) == 0, nearest(1, 1))
            .empty());
}

TEST_CASE("the gap between two continua is covered") {
  const auto list =
      try_eigenpairs(d1(u) + 3 * tanh(x) * u == k * v, -d1(v) + 3 * tanh(x) * v == k * u,
                     on(-infinity, infinity), v(-infinity) == 0, v(infinity) == 0, nearest(0.1, 7));
  check_values(list.pairs, {0, std::sqrt(5), -std::sqrt(5), std::sqrt(8), -std::sqrt(8)});
  CHECK(mentions(list.report.message, "no further real eigenvalue"));
}

TEST_CASE("a closed channel has states inside the continuum of an open one") {
  check_values(eigenpairs(-d2(u) + x * x * u == k * u, u(-infinity) == 0, u(infinity) == 0,
                          schroedinger(-6 / pow(cosh(x), 2), -infinity, infinity), nearest(1.5, 4)),
               {1, 3, -1, 5});
}

TEST_CASE("a state that mixes with one at the end of the truncation ends the list") {
  // The state at 0 is left to u, while these conditions bind one of v's with the same eigenvalue.
  const auto list = try_eigenpairs(d1(u) + 3.5 * tanh(x) * u == k * v,
                                   -d1(v) + 3.5 * tanh(x) * v == k * u, on(-infinity, infinity),
                                   u(-infinity) == 0, u(infinity) == 0, nearest(-6.325, 4));
  check_values(list.pairs, {-std::sqrt(12), -std::sqrt(10), -std::sqrt(6)});
  CHECK(list.report.status == Status::inaccurate);
}

TEST_CASE("a damped well gives the states that lie nearer than its complex continuum") {
  // Each level -n^2 of the well gives the roots of k^2 + k / 2 = n^2 - 1.
  const auto list =
      try_eigenpairs(d2(y) + (8.75 / pow(cosh(x), 2) - 1) * y == (k * k + 0.5 * k) * y,
                     fixed_ends(-infinity, infinity), lowest(3));
  const std::complex damped(-0.25, std::sqrt(0.6875));
  check_values(list.pairs, {damped, std::conj(damped), std::sqrt(1.3125) - 0.25});
}
