#include "support.hpp"

TEST_CASE("periodic conditions hold across many panels with growing and decaying modes") {
  const auto sol = solve(d2(y) - 1e4 * y == cos(500 * x), on(0, 2 * pi), y(0) == y(2 * pi),
                         d1(y)(0) == d1(y)(2 * pi));
  CHECK(sol.report().panels > 500);
  CHECK(true_error(
            sol, [](double s) { return -std::cos(500 * s) / 26e4; }, 0, 2 * pi) <= 1e-7);
}

TEST_CASE(
    "equal panels share their factors, but neither their sources nor their parameters' parts") {
  const auto quarters = breakpoints(std::vector{0.25, 0.5, 0.75});
  const auto forced =
      solve(d2(y) == 4 * y - 3 * exp(x), on(0, 1), y(0) == 1, y(1) == std::exp(1), quarters);
  CHECK_THAT(forced(0.6), near(std::exp(0.6), 1e-13));
  const auto fitted =
      solve(d2(y) == k * x, on(0, 1), y(0) == 0, d1(y)(0) == 0, y(1) == 1, quarters);
  CHECK_THAT(fitted[k], near(6, 1e-13));
  CHECK_THAT(fitted(0.6), near(0.216, 1e-13));
}
