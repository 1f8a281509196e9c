#include "support.hpp"

namespace {

auto pulse(double centre) {
  return problem(d2(y) == y - 2 * y * y * y, on(-infinity, infinity), y(-infinity) == 0,
                 y(infinity) == 0, guess(y, 1 / cosh(x - centre)));
}

bool is_family(const Solution& sol) {
  return sol.status() == Status::inaccurate && mentions(sol.report().message, "one of a family") &&
         mentions(sol.report().message, "To pin it");
}

}  // namespace

TEST_CASE("the first truncation and its panels hold the guess") {
  const auto bubble = d2(y) + 3 / x * d1(y) == y * (y - 1) * (y - 0.5) - 0.0075 * y * y;
  for (const double end : {infinity, 2000.0}) {
    const auto sol = solve(bubble, on(0, end), d1(y)(0) == 0, y(end) == 0,
                           guess(y, 0.507 * (1 - tanh((x - 144.5) / 2.8))));
    // By shooting.
    CHECK_THAT(sol(0), near(1.0147846002));
    CHECK_THAT(sol(145), near(0.41735490413));
  }
  for (const double width : {1e-4, 30.0}) {
    CHECK_THAT(solve(width * width * d2(y) == y - 2 * y * y * y, on(0, infinity), d1(y)(0) == 0,
                     y(infinity) == 0, guess(y, 1.01 / cosh(x / width)))(width),
               near(1 / std::cosh(1)));
  }
}

TEST_CASE("a guess of a bound state gives that state") {
  const auto hydrogen = problem(-0.5 * d2(y) - y / x == k * y, on(0, infinity), y(0) == 0,
                                y(infinity) == 0, integrate(y * y) == 1);
  CHECK_THAT(solve(hydrogen, guess(y, 2 * x * exp(-x)), guess(k, -0.5))[k], near(-0.5));
  CHECK_THAT(solve(hydrogen, guess(y, 0.7 * x * (1 - x / 2) * exp(-x / 2)), guess(k, -0.1))[k],
             near(-0.125));
}

TEST_CASE("a solution of zero says that it has lost the guess") {
  const auto only_zero = [](double end) {
    return problem(d2(y) == y * y * y + y, on(0, end), y(0) == 0, y(end) == 0);
  };
  for (const double end : {1.0, infinity}) {
    const auto sol = solve(only_zero(end), guess(y, x * exp(-x)));
    CHECK(sol(0.5) == 0);
    CHECK(mentions(sol.report().message, "y equal to zero, although the guess was not"));
    CHECK(solve(only_zero(end)).report().message.empty());
  }
}

TEST_CASE("a descent that ends in underflow gives exactly zero, and says so") {
  const auto buckled = [](double load) {
    return problem(d2(y) + load * y == y * y * y, on(0, 1), y(0) == 0, y(1) == 0);
  };
  int zeros = 0;
  for (const double first : {10.0, 11.0, 15.0}) {
    const auto start = solve(buckled(first), guess(y, std::sqrt(first) * sin(pi * x)));
    for (const double load : {20.0, 40.0, 60.0, 161.5}) {
      const auto sol = solve(buckled(load), guess(start));
      if (const double size = sol[integrate(abs(y))]; size < 1e-6) {
        ++zeros;
        CHECK(size == 0);
        CHECK(mentions(sol.report().message, "y equal to zero"));
      }
    }
  }
  CHECK(zeros > 0);
}

TEST_CASE("a pulse that may slide stays where it was guessed") {
  for (const double centre : {0.0, 0.7, 40.0}) {
    const auto sol = try_solve(pulse(centre));
    CHECK(is_family(sol));
    CHECK(mentions(sol.report().message, "slide"));
    CHECK_THAT(sol[integrate(y * y)], near(2, 1e-7));
    CHECK_THAT(sol(centre + 1), near(1 / std::cosh(1), 1e-3));
  }
}

TEST_CASE("so does a front, though a short truncation draws it to the middle") {
  const auto sol = try_solve(d2(y) == sin(y), on(-infinity, infinity), y(-infinity) == 0,
                             y(infinity) == 2 * pi, guess(y, 4 * atan(exp(x - 7))));
  CHECK(is_family(sol));
  CHECK_THAT(sol(7), near(pi, 1e-3));
}

TEST_CASE("a solution that only a tiny term decides is no family") {
  CHECK_THAT(solve(d2(y) == 1e-11 * (y * y * y - 1), on(0, 1), d1(y)(0) == 0, d1(y)(1) == 0,
                   guess(y, 2))(0.5),
             near(1));
}

TEST_CASE("a speed and a condition pin it, as the message says") {
  const auto sol =
      solve(d2(y) + k * d1(y) == y - 2 * y * y * y, on(-infinity, infinity), y(-infinity) == 0,
            y(infinity) == 0, d1(y)(3) == 0, guess(y, 1 / cosh(x - 3)), guess(k, 0));
  CHECK_THAT(sol(4), near(1 / std::cosh(1)));
  CHECK_THAT(sol[k], near(0));
}

TEST_CASE("an orbit with no phase condition, or a free level, is one of a family") {
  const auto growth = 1 - u * u - v * v;
  const auto orbit =
      try_solve(d1(u) == growth * u - v, d1(v) == growth * v + u, on(0, 2 * pi), u(0) == u(2 * pi),
                v(0) == v(2 * pi), guess(u, 1.2 * cos(x - 1)), guess(v, 1.2 * sin(x - 1)));
  CHECK(is_family(orbit));
  CHECK_THAT(orbit[u * u + v * v](2), near(1));
  CHECK_THAT(orbit[v(1)], near(0, 0.05));

  const auto level = [](double slope) {
    return try_solve(d2(y) + d1(y) * d1(y) == 0, on(0, 1), d1(y)(0) == 1, d1(y)(1) == slope);
  };
  CHECK(is_family(level(0.5)));
  CHECK_THAT(level(0.5)[y(1) - y(0)], near(std::log(2)));
  CHECK(level(0.501).status() == Status::not_converged);
  CHECK(try_solve(d2(y) == tanh(y) + 1, on(0, 1), d1(y)(0) == 0, d1(y)(1) == 0).status() ==
        Status::not_converged);
}

TEST_CASE("a trivial family does not take the place of a limit cycle") {
  const auto cycle =
      solve(d2(y) == 4 * k * (1 - y * y) * d1(y) - k * k * y, on(0, 1), y(0) == y(1), d1(y)(0) == 0,
            d1(y)(1) == 0, guess(y, 2 * cos(2 * pi * x)), guess(k, 10.2));
  // By the Runge-Kutta method in extended precision.
  CHECK_THAT(cycle[k], near(10.203523691));
}

TEST_CASE("a leading coefficient may cross zero where the solution is smooth") {
  const auto drop =
      solve(d1(y) == k * cos(v), d1(u) == k * sin(v), y * d1(v) + k * sin(v) == y * k * u,
            on(-1, 1), y(-1) == -3, y(1) == 3, v(-1) == pi / 2, v(1) == -pi / 2, guess(y, 3 * x),
            guess(u, 1), guess(v, -pi / 2 * x), guess(k, 6));
  // By shooting from the axis.
  CHECK_THAT(drop[k], near(3.6306064078));
  CHECK_THAT(drop[u(0)], near(-0.23228053527));

  const auto crossing = [](double end, double value) {
    return try_solve(d1(u) == cos(x), u * d1(y) + y == exp(x) * (1 + sin(x)), on(-1, end),
                     u(-1) == -std::sin(1), y(end) == value, guess(u, x), guess(y, 1 + x));
  };
  for (const double end : {1.0, 1.3, 3.0}) {
    const auto sol = crossing(end, std::exp(end));
    REQUIRE(sol);
    CHECK(true_error(
              sol[y], [](double at) { return std::exp(at); }, -1, end) < 1e-8);
  }
  // Any other value needs a pole.
  CHECK_FALSE(crossing(1, std::exp(1) + 1e-5));
  CHECK(mentions(crossing(1.3, 4).report().message, "crosses zero"));
}

TEST_CASE("a solution that would need an infinite slope to cross zero is refused") {
  // The square of the slope is 2 c log|y| and a constant.
  for (const double c : {0.01, -0.1}) {
    CHECK_FALSE(try_solve(y * d2(y) == c, on(0, 1), y(0) == -1, y(1) == 2));
  }
}

TEST_CASE("an integral term on a half-line is solved from its guess") {
  const auto sol = solve(k * y == -0.5 * (d2(y) + 2 / x * d1(y)) -
                                      4 * pi * y * fredholm(t * t * y(t) * y(t) / max(x, t)),
                         on(0, infinity), d1(y)(0) == 0, y(0) == 1, y(infinity) == 0,
                         guess(y, exp(-x * x)), guess(k, -2));
  // By shooting on the Schrodinger-Poisson system.
  CHECK_THAT(sol[k], near(-2.4538867966));
  CHECK_THAT(sol(1), near(0.50088262428));
}

TEST_CASE("a hopeless problem is given up well below the default limits") {
  const auto noise = try_solve(d2(y) == sin(1e9 * x), on(0, 1), y(0) == 0, y(1) == 0);
  CHECK(mentions(noise.report().message, "noisy data"));
  CHECK(noise.report().unknowns < 500'000);
}
