#include "support.hpp"

TEST_CASE("each unknown of a system meets the tolerance on its own scale") {
  const auto sol = solve(d2(u) == -1e24 * v, d1(v) == 1e-24 * d1(u), y == u * 1e-12 + 1, on(0, 1),
                         u(0) == 0, u(1) == 1e12 * std::sin(1), v(0) == 0);
  CHECK_THAT(sol[u(0.5)], near(1e12 * std::sin(0.5)));
  CHECK_THAT(sol[v(0.5)], near(1e-12 * std::sin(0.5)));
  CHECK_THAT(sol[y(0.5)], near(1 + std::sin(0.5)));
}

TEST_CASE("an unknown or a parameter that is zero does not cause a refusal") {
  const auto sol = solve(d2(u) == v - sin(x) + k, d1(v) == cos(x), on(0, 1), u(0) == 0, u(1) == 0,
                         d1(u)(0) == 0, v(0) == 0);
  CHECK_THAT(sol[u(0.5)], near(0, 1e-13));
  CHECK_THAT(sol[k], near(0, 1e-13));
}
