#include "support.hpp"

TEST_CASE("electrode") {
  const auto sol = solve(d2(y) == 0, on(0, 0.1), 0.02 * sinh(-38.9 * y(0)) + 1.64 * d1(y)(0) == 0,
                         2e-4 * sinh(38.9 * (-0.5 - y(0.1))) - 1.64 * d1(y)(0.1) == 0);
  CHECK_THAT(sol[y(0)], near(-0.134264374485));
  CHECK_THAT(sol[y(0.1)], near(-0.247351535092));
  CHECK_THAT(sol[d1(y)(0)], near(-1.13087160607));
}

TEST_CASE("interior conditions") {
  const auto sol = solve(d1(u) == 1.5 * u - u * v, d1(v) == -3 * v + u * v, on(0, 1), u(0.6) == 3.5,
                         u(0.3) == 7, guess(u, 4), guess(v, 2));
  CHECK_THAT(sol[v(0.3)], near(2.37258837613));
  CHECK_THAT(sol[u(0)], near(6.68946066422));
  CHECK_THAT(sol[v(0)], near(0.686245916646));
}

TEST_CASE("clamped beam") {
  const auto sol = solve(d4(y) == 24, on(0, 1), y(0) == 0, d1(y)(0) == 0, y(1) == 0, d1(y)(1) == 0);
  CHECK_THAT(sol[y(0.5)], near(0.0625));
  CHECK_THAT(sol[d2(y)(0)], near(2));
}

TEST_CASE("mathieu parameter") {
  const auto sol = solve(d2(y) + (k - 10 * cos(2 * x)) * y == 0, on(0, pi), d1(y)(0) == 0,
                         d1(y)(pi) == 0, y(0) == 1, guess(y, cos(4 * x)), guess(k, 15));
  CHECK_THAT(sol[k], near(17.096581684366047));
}

TEST_CASE("limit cycle period") {
  constexpr parameter<"T"> period;
  const auto sol =
      solve(d2(y) - period * (1 - y * y) * d1(y) + period * period * y == 0, on(0, 1), y(0) == y(1),
            d1(y)(0) == 0, d1(y)(1) == 0, guess(y, 2 * cos(2 * pi * x)), guess(period, 6.3));
  CHECK_THAT(sol[period], near(6.6632868593));
  CHECK_THAT(sol[y(0)], near(2.0086198609));
}

TEST_CASE("interface") {
  const auto sol = solve(d2(y) == y, on(-1, 1), y(-1) == 1, y(1) == 0,
                         left(y, 0) + 10 * right(y, 0) == 1, right(d1(y), 0) - left(d1(y), 0) == 1);
  CHECK_THAT(sol[left(y, 0)], near(-0.23726653588));
  CHECK_THAT(sol[right(y, 0)], near(0.123726653588));
  CHECK_THAT(sol[y(0.5)], near(0.0548615664261));
}

TEST_CASE("two material wall") {
  const auto sol =
      solve(d1(where(x < 0.4, 1.0, 10.0) * d1(y)) == 0, on(0, 1), y(0) == 0, y(1) == 1);
  CHECK_THAT(sol[y(0.4)], near(0.8695652173913));
}

TEST_CASE("normalised") {
  const auto sol = solve(d2(y) == -1, on(0, 1), d1(y)(0) == 0, integrate(y) == 1);
  CHECK_THAT(sol[y(0)], near(1.1666666666666667));
}

TEST_CASE("sixth order needs no reduction") {
  const auto sol = solve(d<6>(y) == -y, on(0, 2), y(0) == 0, d1(y)(0) == 1, d2(y)(0) == 0,
                         y(2) == std::sin(2), d1(y)(2) == std::cos(2), d2(y)(2) == -std::sin(2));
  CHECK_THAT(sol(1), near(std::sin(1)));
}

TEST_CASE("equations may read point values and integrals") {
  CHECK_THAT(solve(d2(y) == y(0.5) + integrate(y), on(0, 1), y(0) == 0, y(1) == 1)(0.5),
             near(23.0 / 58));
}

TEST_CASE("a jump under a derivative keeps the flux continuous, however it is written") {
  const auto ends = problem(on(0, 1), y(0) == 0, y(1) == 1);
  const auto hidden = [](auto s) { return s < 0.4 ? 1.0 : 10.0; };
  const auto jumping = where(x < 0.4, 1.0, 10.0);
  CHECK_THAT(solve(d1(hidden * d1(y)) == 0, ends)(0.4), near(20.0 / 23));
  CHECK_THAT(solve(jumping * d2(y) + d1(jumping) * d1(y) == 0, ends)(0.4), near(20.0 / 23));
  CHECK_THAT(solve(d1(jumping * (1 + y) * d1(y)) == 0, ends)(0.4),
             near(std::sqrt(1 + 60.0 / 23) - 1));
  CHECK_THAT(solve(d1((5.5 + 4.5 * abs(x - 0.4) / (x - 0.4)) * d1(y)) == 0, ends)(0.4),
             near(20.0 / 23));
  CHECK_THAT(solve(d2(y) == d1(jumping), ends)(0.4), near(0.4 - 9 * 0.4 * 0.6));
  const auto stepped = solve(d2(jumping * d2(y)) == 0, on(0, 1), y(0) == 0, d1(y)(0) == 0,
                             d2(y)(1) == 0.1, d3(y)(1) == 0);
  CHECK_THAT(stepped(1), near(0.08 + 0.4 * 0.6 + 0.018));
}
