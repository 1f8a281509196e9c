#include "complex_support.hpp"

namespace {

constexpr parameter<"S"> start;
constexpr parameter<"T"> finish;

/// y' = rate from y(0) = 0, until y reaches a level.
template <class Rate, class... Options>
Solution filled(const Rate& rate, double level, const Options&... options) {
  return try_solve(d1(y) == rate, on(0, finish), y(0) == 0, y(finish) == level, options...);
}

auto thrown_up(double speed) {
  return problem(d2(y) == -2, on(0, finish), y(0) == 0, d1(y)(0) == speed);
}

}  // namespace

TEST_CASE("a depth of penetration comes with its solution in the user's x") {
  const auto front =
      problem(d2(y) == 1 + x, on(0, finish), y(0) == 1, y(finish) == 0, d1(y)(finish) == 0);
  STATIC_REQUIRE_FALSE(is_linear_v<decltype(front)>);
  const auto sol = solve(front);
  CHECK_THAT(sol[finish], near(1.078616888509));
  CHECK_THAT(sol(0.5), near(0.3156712910349));
  CHECK_THAT(sol[d2(y)(0.5)], near(1.5));
  CHECK_THAT(sol[d2(y)(finish)], near(2.078616888509));
  CHECK_THAT(sol[integrate(d1(y), 0.5, finish)], near(-0.3156712910349));
  CHECK(sol[y].interval()[1] == sol[finish]);
  CHECK(sol.report().iterations < 10);
  CHECK_THROWS_AS(sol(1.1), std::domain_error);
}

TEST_CASE("a star has a singular centre and an unknown radius") {
  const auto sol = solve(d2(y) + 2 * d1(y) / x + y * y * y == 0, on(0, finish), y(0) == 1,
                         d1(y)(0) == 0, y(finish) == 0, guess(finish, 5));
  CHECK_THAT(sol[finish], near(6.896848619377));
}

TEST_CASE("either end may be unknown, or both, and the other may be infinite") {
  const auto core =
      solve(d2(y) + 2 * d1(y) / x == 12, on(start, 1), y(1) == 1, y(start) == 0, d1(y)(start) == 0);
  CHECK_THAT(core[start], near(0.5));
  const auto cap = solve(d2(y) == -2, on(start, finish), y(start) == 0, y(finish) == 0,
                         start == -finish, integrate(y) == 32.0 / 3);
  CHECK_THAT(cap[start], near(-2));
  // The perpetual American put.
  const auto put = solve(0.045 * x * x * d2(y) + 0.05 * x * d1(y) == 0.05 * y, on(start, infinity),
                         y(start) == 1 - start, d1(y)(start) == -1, y(infinity) == 0);
  CHECK_THAT(put[start], near(10.0 / 19));
  CHECK_THAT(put(2.0), near(9.0 / 19 * std::pow(3.8, -10.0 / 9), 1e-7));
  const auto at_zero = solve(d2(y) == y, on(-infinity, finish), y(-infinity) == 0,
                             y(finish) == 1 + finish, d1(y)(finish) == 1, guess(finish, -3));
  CHECK_THAT(at_zero[finish], near(0));
}

TEST_CASE(
    "points, corners and features of the data stay where they are while the end passes them") {
  const auto rates = table({0, 1, 2, 3, 4}, {1, 3, 1, 3, 1});
  CHECK_THAT(filled(rates, 7.25)[finish], near(3.5));
  CHECK_THAT(filled(rates, 0.75, guess(finish, 3.7))[finish], near(0.5));
  CHECK_FALSE(filled(rates, 9));
  CHECK_THAT(filled([](double at) { return at < 2 ? 1.0 : 10.0; }, 32)[finish], near(5));
  CHECK_THAT(filled(where(x < 2, 1, 10), 2)[finish], near(2));
  CHECK_THAT(filled(1 + 100 * exp(-1e4 * pow(x - 7.2, 2)), 10)[finish], near(10 - std::sqrt(pi)));
  CHECK_THAT(solve(d1(where(x < 2, 1, 10) * d1(y)) == 0, on(0, finish), y(0) == 0, d1(y)(0) == 1,
                   y(finish) == 3)[finish],
             near(12));
  const auto inner =
      solve(d2(y) == 2, on(0, finish), y(1) == 4, y(finish) == 0, d1(y)(finish) == 0);
  CHECK_THAT(inner[finish], near(3));
  CHECK_THAT(inner[d1(y)(0.5)], near(-5));
}

TEST_CASE("the end may stand in the equation, and bound integrals") {
  CHECK_THAT(filled(sqrt(finish - x), 16.0 / 3)[finish], near(4));
  CHECK_THAT(solve(d1(y) == -volterra(y(t)), on(0, finish), y(0) == 1, y(finish) == 0)[finish],
             near(pi / 2));
  CHECK_THAT(solve(y == x + fredholm((x - t) * y(t)) - 2 * x + 8.0 / 3, on(0, finish),
                   y(finish) == 2, guess(finish, 1.9), guess(y, x))[finish],
             near(2));
  CHECK_THAT(solve(d1(y) == 1, on(0, finish), y(0) == 0, integrate(y, 1, finish) == 4)[finish],
             near(3));
  CHECK_THAT(solve(d1(z) == 1i * z, on(0, finish), z(0) == 1, real(z)(finish) == 0)[finish],
             near(pi / 2));
}

TEST_CASE("the interval never turns over or shrinks to a point") {
  const Solution downwards = try_solve(thrown_up(-1), y(finish) == 0);
  CHECK(downwards.status() == Status::not_converged);
  CHECK(mentions(downwards.report().message, "guess(T, ...)"));
  for (const double speed : {1e-7, 30.0, 1e7}) {
    CHECK_THAT(solve(thrown_up(speed), y(finish) == 0)[finish], near(speed));
  }
  const auto swing = solve(d2(y) == -sin(y), on(0, finish), y(0) == 2, d1(y)(0) == 0,
                           d1(y)(finish) == 0, guess(finish, 8));
  CHECK_THAT(swing[finish], near(8.349752926918));  // 4 K(sin 1)
}

TEST_CASE("a guess picks the nearest end, and solve_all finds others") {
  const auto wave = solve(d2(y) + y == 0, on(0, finish), y(0) == 0, d1(y)(0) == 1, y(finish) == 0,
                          guess(finish, 314));
  CHECK_THAT(wave[finish], near(100 * pi));
  const auto both = solve_all(thrown_up(3), y(finish) == 2);
  REQUIRE(both.size() == 2);
  CHECK_THAT(both[0][finish] * both[1][finish], near(2));
  CHECK_THAT(solve(thrown_up(3.1), y(finish) == 2, guess(both[1]))[finish],
             near(1.55 + std::sqrt(0.4025)));
}

TEST_CASE("a period needs an orbit, and a state of rest is not called one") {
  const auto cycle = problem(d2(y) - (1 - y * y) * d1(y) + y == 0, on(0, finish), y(0) == y(finish),
                             d1(y)(0) == 0, d1(y)(finish) == 0, guess(finish, 6));
  CHECK_THAT(solve(cycle, guess(y, 2 * cos(x)))[finish], near(6.663286859323));
  CHECK(mentions(try_solve(cycle).report().message, "constant"));
  CHECK_THAT(solve(d1(y) == 0, on(0, finish), y(0) == 0, y(finish) == finish - 2)[finish], near(2));
}

TEST_CASE("a layer at the end is found, and counts the end's error in its own") {
  const auto layer = [](double accuracy) {
    return try_solve(1e-6 * d2(y) == d1(y) - 1, on(0, finish), y(0) == 0, y(finish) == 0,
                     d1(y)(finish) == 1 - 2e6, tolerance(accuracy));
  };
  const Solution sol = layer(1e-7);
  REQUIRE(sol);
  CHECK_THAT(sol(2 - 1e-6), near(2 - 1e-6 - 2 * std::exp(-1.0), 1e-7));
  CHECK_FALSE(layer(1e-12));
}

TEST_CASE("a switch may move with the end, however narrow") {
  CHECK_THAT(filled(1 + where(x > 0.4 * finish && x < 0.4001 * finish, 1e3, 0), 3)[finish],
             near(3 / 1.1));
  CHECK_THAT(filled(1 + where(x > finish - 1, 3, 0), 5.3)[finish], near(2.3));
}

TEST_CASE("a tail that only fades gives no end, and no parameter") {
  const auto decay = problem(on(0, finish), y(0) == 1, y(finish) == 0);
  CHECK_FALSE(try_solve(d1(y) == -200 * y, decay));
  CHECK_FALSE(try_solve(d1(y) == -abs(y), decay, guess(finish, 333)));
  CHECK_FALSE(try_solve(d3(y) + y * d2(y) / 2 == 0, on(0, finish), y(0) == 0, d1(y)(0) == 0,
                        d1(y)(finish) == 1, d2(y)(finish) == 0));
  CHECK_FALSE(try_solve(d1(y) == -k * y, on(0, 1), y(0) == 1, y(1) == 0, guess(k, 200)));
  CHECK_THAT(solve(d1(y) == -y, on(0, finish), y(0) == 1, y(finish) == 1e-20)[finish],
             near(std::log(1e20)));
}

TEST_CASE("a dead core begins where a root of the unknown touches zero") {
  const auto core =
      solve(d2(y) == 48 * sqrt(y), on(0, finish), y(0) == 1, y(finish) == 0, d1(y)(finish) == 0);
  CHECK_THAT(core[finish], near(0.5, 1e-7));
  CHECK_THAT(core(0.25), near(1.0 / 16));
  // It would have a solution with sqrt(abs(y)).
  CHECK_FALSE(try_solve(d1(y) == -1 - sqrt(y), on(0, finish), y(0) == 1, y(finish) == -1));
}

TEST_CASE("an earlier solution on a fixed interval is a guess for the end too") {
  const auto wave = problem(d2(y) + y == 0, y(0) == 0, d1(y)(0) == 1);
  CHECK_THAT(solve(wave, on(0, finish), y(finish) == 0, guess(solve(wave, on(0, 22))))[finish],
             near(7 * pi));
}

TEST_CASE("bad ends are named") {
  const auto says = [](const std::string& part, const auto&... more) {
    return mentions(
        thrown<std::invalid_argument>([&] { solve(thrown_up(1), y(finish) == 0, more...); }), part);
  };
  CHECK(says("reversed", guess(finish, -1)));
  CHECK(says("must be finite", guess(finish, infinity)));
  CHECK(says("k, which is not an end", y(k) == 0.1));
  CHECK(says("outside the interval", y(-1) == k));
  CHECK(says("known ends", uniform_grid{}));
}
