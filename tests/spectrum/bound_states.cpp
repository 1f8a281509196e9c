#include "support.hpp"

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
