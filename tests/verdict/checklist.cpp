#include "support.hpp"

TEST_CASE("a narrow source is found inside a term with the unknown") {
  const auto term = [](double s, auto value) {
    return std::exp(-std::pow((s - 0.37) / 0.003, 2)) + 0 * value;
  };
  CHECK_THAT(solve(d1(y) == fn(term)(x, y), on(0, 1), y(0) == 0)(1), near(0.003 * std::sqrt(pi)));
}

TEST_CASE("a jump that moves with the solution is refused, with a pointer to left and right") {
  const auto sol =
      try_solve(d1(where(y < 0.5, 1.0, 10.0) * d1(y)) == 0, on(0, 1), y(0) == 0, y(1) == 1);
  CHECK(sol.status() == Status::inaccurate);
  CHECK(mentions(sol.report().message, "left and right"));
}

TEST_CASE("a system that does not determine its highest derivatives says so") {
  const auto sol =
      try_solve(d1(u) + d1(v) == u, 2 * d1(u) + 2 * d1(v) == v, on(0, 1), u(0) == 1, v(0) == 2);
  CHECK_FALSE(sol);
  CHECK(mentions(sol.report().message, "highest derivatives"));
}
