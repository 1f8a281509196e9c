// What happens beyond the truncation of an infinite interval.
#include "support.hpp"

TEST_CASE("a slow daughter decays, however fast its parent") {
  for (const double slow : {9.9e-10, 1e-13}) {
    const auto sol = solve(d1(u) == -4220 * u, d1(y) == 4220 * u - slow * y, on(0, infinity),
                           u(0) == 1, y(0) == 0);
    CHECK_THAT(sol[y(1e9)], near(std::exp(-slow * 1e9), 1e-7));
    CHECK_THAT(sol[y(infinity)], near(0, 1e-7));
    CHECK(sol.report().message.empty());
  }
}

TEST_CASE("a small drift counts in full, though it is spread over many decades") {
  // The slow part is 1e-4 (1 - (1 + 1e-9 x)^-0.2).
  const auto sol = solve(d1(y) == exp(-x) + 2e-14 * pow(1 + 1e-9 * x, -1.2), on(0, infinity),
                         y(0) == 0, tolerance(5e-6));
  CHECK_THAT(sol[y(infinity)], near(1 + 1e-4, 5e-5));
}

TEST_CASE("a solution does not stop at an unstable state") {
  const auto epidemic = [](double gap) {
    return try_solve(d1(y) == -y * (1 - y), on(0, infinity), y(0) == 1 - gap);
  };
  CHECK_THAT(epidemic(1e-5)[y(infinity)], near(0));
  for (const double gap : {1e-9, 1e-14}) {
    const auto sol = epidemic(gap);
    CHECK((!sol || (std::abs(sol(20) - 1 / (1 + gap * std::exp(20))) < 1e-5 && sol(200) < 1e-7)));
  }
  CHECK_THAT(epidemic(0)[y(infinity)], near(1));
}

TEST_CASE("a solution that has faded is followed until it returns") {
  // log(y / (1 - y)) changes by x^2 / 2 - delay x.
  const auto delayed = [](double delay) {
    return try_solve(d1(y) == (x - delay) * y * (1 - y), on(0, infinity), y(0) == 0.1,
                     max_unknowns(4000));
  };
  const auto soon = delayed(10);
  REQUIRE(soon);
  CHECK_THAT(soon(20), near(0.1, 1e-6));
  const auto late = delayed(20);
  CHECK((!late || std::abs(late(50) - 1) < 1e-7));
}

TEST_CASE("a solution that creeps past the ghost of a state has no limit") {
  CHECK_FALSE(try_solve(d1(y) == 1e-12 + (y - 1) * (y - 1), on(0, infinity), y(0) == 0,
                        tolerance(1e-4), max_unknowns(1000)));
}

TEST_CASE("a slow mode is not missed beside an integral term") {
  const auto sol =
      try_solve(d1(u) == -u, d1(y) == u - 1e-12 * y + 0 * volterra(exp(t - x) * u(t)),
                on(0, infinity), u(0) == 1, y(0) == 0, tolerance(1e-5), max_unknowns(800));
  INFO(sol);
  CHECK((!sol || std::abs(sol[y(infinity)]) < 1e-4));
}

TEST_CASE("an integral counts a tail that is far below the tolerance") {
  // y = exp(-x) + 1e-10 exp(-1e-10 x), or without end if the source does not fade.
  const auto fed = [](double fading, double total) {
    return try_solve(d1(y) + y == 1e-10 * exp(-fading * x), on(0, infinity), integrate(y) == total);
  };
  CHECK_THAT(fed(1e-10, 2)(0), near(1, 1e-7));
  CHECK_FALSE(fed(0, 1));
  // The same y, as the sum of two modes.
  const double slow = 1e-8;
  const auto modes =
      solve(d2(y) + (1 + slow) * d1(y) + slow * y == 0, on(0, infinity),
            y(0) + d1(y)(0) == slow * (1 - slow), integrate(y) == 2, tolerance(1e-5));
  CHECK_THAT(modes(0), near(1, 1e-4));
}

TEST_CASE("a condition at infinity that every solution meets picks none") {
  const auto decaying = [](double rate, double slope, double stiffness) {
    return try_solve(d2(y) + (rate + slope * x) * d1(y) + stiffness * y == 0, on(0, infinity),
                     y(0) == 1, y(infinity) == 0);
  };
  CHECK(mentions(decaying(1.001, 0, 0.001).report().message, "others decay"));
  CHECK(mentions(decaying(0, 1, 0.5).report().message, "others decay"));
  CHECK_THAT(decaying(1, 0, 0)(1), near(std::exp(-1)));
}

TEST_CASE("a density may be normalised through its distribution function") {
  const auto sol =
      solve(y == k * exp(-2 * x), d1(u) == y, on(0, infinity), u(0) == 0, u(infinity) == 1);
  CHECK_THAT(sol[k], near(2));
}

TEST_CASE("a density is normalised on an infinite interval") {
  for (const double mean : {0.0, 100.0}) {
    const auto sol = solve(d1(y) == -(x - mean) * y, on(-infinity, infinity), integrate(y) == 1);
    CHECK_THAT(sol(mean), near(1 / std::sqrt(2 * pi)));
    CHECK_THAT(sol[integrate((x - mean) * (x - mean) * y)], near(1, 2e-7));
  }
  const auto sediment =
      solve(d2(y) + d1(y) == 0, on(0, infinity), y(infinity) == 0, integrate(y) == 1);
  CHECK_THAT(sediment(1), near(std::exp(-1)));
  CHECK_FALSE(try_solve(d1(y) == -y / (1 + x), on(0, infinity), integrate(y) == 1));
}
