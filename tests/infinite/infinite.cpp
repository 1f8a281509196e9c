#include "support.hpp"

TEST_CASE("infinite intervals take fast and slow decay, and distant sources") {
  const auto decay = solve(d2(y) == y, on(-infinity, 0), y(-infinity) == 0, y(0) == 1);
  CHECK_THAT(decay(-2), near(std::exp(-2), 1e-7));
  CHECK_THAT(decay(-1e6), near(0));
  CHECK_THAT(decay[integrate(y)], near(1, 1e-7));
  CHECK_THAT(solve(d2(y) == 2 * y / (x * x), on(1, infinity), y(1) == 1, y(infinity) == 0)(4),
             near(0.25, 1e-7));
  const auto distant = solve(d2(y) - y == (4 * pow(x - 80, 2) - 3) * exp(-pow(x - 80, 2)),
                             on(-infinity, infinity), y(-infinity) == 0, y(infinity) == 0);
  CHECK_THAT(distant(80), near(1));
  CHECK_FALSE(try_solve(d2(y) == -y, on(0, infinity), y(0) == 1, y(infinity) == 0));
}

TEST_CASE("nonlinear problems on a half-line, with algebraic decay and a singular end") {
  CHECK_THAT(solve(d2(y) == 6 * y * y, on(0, infinity), y(0) == 1, y(infinity) == 0)(1),
             near(0.25, 1e-7));
  // The slope is Baker's constant.
  const auto atom =
      solve(d2(y) == pow(y, 1.5) / sqrt(x), on(0, infinity), y(0) == 1, y(infinity) == 0);
  CHECK_THAT(atom[d1(y)(0)], near(-1.588071022611375, 1e-7));
}

TEST_CASE("a condition at infinity that every solution meets, or none does, is refused") {
  CHECK_FALSE(
      try_solve(d2(y) + 3 * d1(y) + 2 * y == 0, on(0, infinity), y(0) == 1, y(infinity) == 0));
  CHECK_FALSE(try_solve(d2(y) == y, on(0, infinity), y(0) == 0, y(infinity) == 1));
  CHECK_FALSE(try_solve(d2(y) + d1(y) / x == 0, on(1, infinity), y(1) == 1, y(infinity) == 0));
}

TEST_CASE("integrals and limits reach to infinity") {
  const auto sol = solve(d2(y) == y, on(0, infinity), y(0) == 1, y(infinity) == 0);
  CHECK_THAT(sol[integrate(y * y)], near(0.5, 1e-7));
  CHECK_THAT(sol[integrate(y + 1 / (1 + x * x))], near(1 + pi / 2, 1e-7));
  CHECK_THAT(sol[y(infinity)], near(0));
}

TEST_CASE("the unit of x does not matter on an infinite interval") {
  for (const double s : {1e-12, 1e12}) {
    const auto half_line = problem(on(0, infinity), y(infinity) == 0);
    CHECK_THAT(solve(s * s * d2(y) == 6 * y * y, half_line, y(0) == 1)(s), near(0.25, 1e-7));
    const auto levels =
        eigenpairs(-s * s * d2(y) + pow(x / s, 2) * y == k * y, half_line, y(0) == 0, lowest(2));
    REQUIRE(levels.size() == 2);
    CHECK_THAT(levels[0].value.real(), near(3));
  }
}

TEST_CASE("singular problems on a half-line are not called solved") {
  const auto with_flux = [](double flux) {
    return try_solve(d2(y) == exp(-x), on(0, infinity), d1(y)(0) == flux, d1(y)(infinity) == 0)
        .status();
  };
  CHECK(with_flux(-1) == Status::infinitely_many);
  CHECK(with_flux(-2) == Status::no_solution);
  CHECK_FALSE(try_solve(d2(y) == y, on(0, infinity), d1(y)(0) + y(0) == 0, y(infinity) == 0));
}

TEST_CASE("a loose tolerance is no obstacle") {
  CHECK_THAT(solve(2 * d3(y) + y * d2(y) == 0, on(0, infinity), y(0) == 0, d1(y)(0) == 0,
                   d1(y)(infinity) == 1, tolerance(1e-3))[d2(y)(0)],
             near(0.332057336215, 1e-2));
}

TEST_CASE("blasius") {
  const auto sol = solve(2 * d3(y) + y * d2(y) == 0, on(0, infinity), y(0) == 0, d1(y)(0) == 0,
                         d1(y)(infinity) == 1);
  CHECK_THAT(sol[d2(y)(0)], near(0.332057336215));
}
