#include "complex_support.hpp"

namespace {

auto taut() { return problem(on(0, 1), y(0) == 0, y(1) == 0); }

bool is_meaningless(const Solution& sol) {
  return sol.status() == Status::inaccurate &&
         mentions(sol.report().message, "point source at x = 0.5");
}

}  // namespace

TEST_CASE("a point source acts in equations of any order, and in systems") {
  const auto beam = solve(d4(y) == dirac(x - 0.3), taut(), d2(y)(0) == 0, d2(y)(1) == 0);
  CHECK(beam.report().path == Path::direct);
  CHECK_THAT(beam(0.3), near(0.0147));
  CHECK_THAT(solve(d2(y) == u, d2(u) == dirac(x - 0.3), taut(), u(0) == 0, u(1) == 0)(0.3),
             near(0.0147));
  CHECK_THAT(solve(d1(y) + y == dirac(1 - 2 * x), on(0, 1), y(0) == 0)(1.0),
             near(std::exp(-0.5) / 2));
  CHECK_THAT(solve(d2(y) == dirac(x - 0.5), u == d1(y), taut())[u(1)], near(0.5));
  CHECK_THAT(solve(d2(y) + d1(y) / x == dirac(x - 0.5), on(0, 1), d1(y)(0) == 0, y(1) == 0)(0.0),
             near(std::log(0.5) / 2));
  CHECK_THAT(solve(d1(y) == dirac(x - 0.5) - volterra(y(t)), on(0, 1), y(0) == 0)(1.0),
             near(std::cos(0.5)));
  CHECK(to_string(dirac(x + 1) * y) == "dirac(x + 1)*y");
}

TEST_CASE("its strength may be a parameter, complex, or defined only near it") {
  CHECK_THAT(solve(d2(y) == k * dirac(x - 0.5), taut(), y(0.5) == 1)[k], near(-4));
  CHECK_THAT(solve(d2(y) == sqrt(x - 0.25) * dirac(x - 0.5), taut())(0.5), near(-0.125));
  const auto scattered = solve(d2(z) + z == dirac(x) * (z + 1), on(-1, 1), d1(z)(1) == 1i * z(1),
                               d1(z)(-1) == -1i * z(-1));
  CHECK(std::abs(scattered[z(0.5)] - std::exp(0.5i) / (2i - 1.0)) < 1e-8);
}

TEST_CASE("in flux form it may stand where the coefficient jumps, to within rounding") {
  CHECK_THAT(solve(d1(where(x < 0.1 + 0.2, 3, 7) * d1(y)) == dirac(x - 0.3), taut())(0.3),
             near(-0.05));
  CHECK_THAT(solve(d2(y) == dirac(x - 0.3) + dirac(x - (0.1 + 0.2)), taut())(0.3), near(-0.42));
  CHECK_THAT(solve(d1(d1(y) / sqrt(1 + d1(y) * d1(y))) == dirac(x - 0.5), taut())(0.5),
             near(-0.5 / std::sqrt(3)));
}

TEST_CASE("it kicks a pendulum, and pins a soliton") {
  const auto kicked = solve(d2(y) + sin(y) == dirac(x - 1), on(0, 10), y(0) == 0, d1(y)(0) == 0);
  CHECK_THAT(kicked[(d1(y) * d1(y) / 2 - cos(y))(9)], near(-0.5));
  const auto pinned = solve(d2(y) - y + y * y * y + dirac(x) * y == 0, on(-infinity, infinity),
                            y(-infinity) == 0, y(infinity) == 0, guess(y, 1 / cosh(x)));
  CHECK_THAT(pinned(0.0), near(std::sqrt(1.5)));
}

TEST_CASE("point wells and point masses have their eigenvalues") {
  const auto well = eigenpairs(-d2(y) - 2 * dirac(x) * y == k * y, on(-infinity, infinity),
                               y(-infinity) == 0, y(infinity) == 0, nearest(-2, 1));
  REQUIRE(well.size() == 1);
  CHECK_THAT(well[0].value.real(), near(-1));
  const int n = 3;
  const auto beads =
      eigenpairs(-d2(y) == k * sum_over(1, n + 1, [](int i) { return dirac(x - i) * y; }),
                 on(0, n + 1), y(0) == 0, y(n + 1) == 0, lowest(n + 1));
  REQUIRE(beads.size() == n);
  for (int m = 0; m < n; ++m) {
    CHECK_THAT(beads[m].value.real(), near(2 - 2 * std::cos(pi * (m + 1) / (n + 1))));
  }
}

TEST_CASE("an impulse that the equation leaves open is refused") {
  CHECK(is_meaningless(try_solve(d1(y) == y * dirac(x - 0.5), on(0, 1), y(0) == 1)));
  CHECK(is_meaningless(try_solve(where(x < 0.5, 1, 2) * d2(y) == dirac(x - 0.5), taut())));
  // Its factor is the same on both sides, by symmetry.
  CHECK(is_meaningless(try_solve(d2(y) * (1 + d1(y) * d1(y)) == dirac(x - 0.5), taut())));
  CHECK(is_meaningless(try_solve(y == dirac(x - 0.5), on(0, 1))));
  CHECK(is_meaningless(try_solve(d2(y) == dirac(x - 0.5), u == d2(y), taut())));
  CHECK(is_meaningless(
      try_solve(d1(y) == dirac(x - 0.5), d1(u) == sin(d1(y)), on(0, 1), y(0) == 0, u(0) == 0)));
  CHECK(is_meaningless(
      try_solve(d1(y) == dirac(x - 0.5), d1(u) == d1(y) * d1(y), on(0, 1), y(0) == 0, u(0) == 0)));
  CHECK(mentions(
      try_eigenpairs(-d2(y) + dirac(x - 0.4) * d1(y) == k * y, taut(), lowest(1)).report.message,
      "point source"));
}

TEST_CASE("an integral that would miss an impulse is an error") {
  const auto kicked = problem(d1(y) == dirac(x - 0.5), on(0, 1), y(0) == 0, u(0) == 0);
  const auto is_rejected = [&](const auto&... more) {
    return mentions(thrown<std::invalid_argument>([&] { solve(kicked, more...); }),
                    "stands in an integral");
  };
  CHECK(is_rejected(d1(u) == volterra(d1(y)(t))));
  CHECK(is_rejected(d1(u) == d1(y) + k, integrate(d1(u)) == 3));
  CHECK_THAT(solve(kicked, d1(u) == d1(y) + k, integrate(d1(u), 0.75, 1) == 3)[k], near(12));
  CHECK_THAT(solve(kicked, d1(u) == y + k, integrate(d1(u)) == 3)[k], near(2.5));
}

TEST_CASE("a source that would be lost is an error") {
  const auto says = [](const std::string& part, double at, const auto&... more) {
    return mentions(
        thrown<std::invalid_argument>([&] { solve(d2(y) == dirac(x - at), taut(), more...); }),
        part);
  };
  CHECK(says("at an end", 0));
  CHECK(says("within rounding of an end", 1 - 1e-15));
  CHECK(says("outside the interval", 2));
  CHECK(says("NaN", std::nan("")));
  CHECK(says("left and right", 0.3, left(y, 0.3) == right(y, 0.3),
             left(d1(y), 0.3) == right(d1(y), 0.3)));
}
