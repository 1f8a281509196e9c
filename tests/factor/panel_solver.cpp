#include "support.hpp"

TEST_CASE("periodic conditions hold across many panels with growing and decaying modes") {
  const auto sol = solve(d2(y) - 1e4 * y == cos(500 * x), on(0, 2 * pi), y(0) == y(2 * pi),
                         d1(y)(0) == d1(y)(2 * pi));
  CHECK(sol.report().panels > 500);
  CHECK(true_error(
            sol, [](double s) { return -std::cos(500 * s) / 26e4; }, 0, 2 * pi) <= 1e-7);
}
