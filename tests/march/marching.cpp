#include "support.hpp"

namespace {

/// From Jacobi's elliptic functions.
constexpr double pendulum_at_25 = 1.6838725303;
constexpr double pendulum_at_50 = -0.46376091921;

auto pendulum(double from, double to) {
  return problem(d2(y) + sin(y) == 0, on(from, to), y(0) == 0, d1(y)(0) == 1.5);
}

auto relay(double end) {
  return problem(d2(y) == where(y > 0, -1.0, 1.0), on(0, end), y(0) == 0, d1(y)(0) == 1);
}

constexpr unknown<"w"> w;

auto lorenz(double end) {
  return problem(d1(u) == 10 * (v - u), d1(v) == u * (28 - w) - v, d1(w) == u * v - 8.0 / 3 * w,
                 on(0, end), u(0) == 1, v(0) == 1, w(0) == 1);
}

/// The number after "x = " in the part of a message that starts with `lead`.
double place_after(const Solution& refused, const std::string& lead) {
  const std::string& message = refused.report().message;
  REQUIRE(mentions(message, lead));
  return std::stod(message.substr(message.find("x = ", message.find(lead)) + 4));
}

}  // namespace

TEST_CASE("a march starts from either end, or from an inner point") {
  const auto forwards = solve(pendulum(0, 50));
  CHECK_THAT(forwards(25), near(pendulum_at_25));
  CHECK_THAT(forwards(50), near(pendulum_at_50));
  CHECK(forwards.report().continuation_steps == 0);
  CHECK_THAT(solve(pendulum(-50, 0))(-50), near(-pendulum_at_50));
  const auto both = solve(pendulum(-25, 50));
  CHECK_THAT(both(-25), near(-pendulum_at_25));
  CHECK_THAT(both(50), near(pendulum_at_50));
}

TEST_CASE("a march finds parameters at its start, in any units") {
  const auto sol = solve(1e-18 * d2(y) + 1e12 * k * sin(1e-12 * y) == 0, on(0, 50e-9), y(0) == 0,
                         k * d1(y)(0) == 1.5e21, k * k * k == 1);
  CHECK_THAT(sol(50e-9), near(1e12 * pendulum_at_50));
}

TEST_CASE("the steps and the size of a march grow as its length") {
  const Report shorter = solve(pendulum(0, 200)).report();
  const Report longer = solve(pendulum(0, 2000)).report();
  CHECK(longer.iterations < 11 * shorter.iterations);
  CHECK(longer.unknowns < 11 * shorter.unknowns);
}

TEST_CASE("ten Kepler orbits close") {
  const auto cube = pow(u * u + v * v, 1.5);
  const auto sol = solve(d2(u) == -u / cube, d2(v) == -v / cube, on(0, 20 * pi), u(0) == 0.5,
                         d1(u)(0) == 0, v(0) == 0, d1(v)(0) == std::sqrt(3.0));
  CHECK_THAT(sol[u(19 * pi)], near(-1.5));
  CHECK_THAT(sol[u(20 * pi)], near(0.5));
}

TEST_CASE("stiff problems and constraints are marched") {
  // From SciPy's Radau.
  CHECK_THAT(solve(d2(y) - 1000 * (1 - y * y) * d1(y) + y == 0, on(0, 3000), y(0) == 2,
                   d1(y)(0) == 0)(3000),
             near(-1.510606937));
  CHECK_THAT(solve(d1(y) == v - y, v == 1e-12 * (exp((5 * sin(x) - y - v) / 0.026) - 1), on(0, 10),
                   y(0) == 0)(10),
             near(0.5099837750104));
  // Robertson's reaction, with the value in the Bari test set for initial value solvers.
  const auto reaction =
      solve(d1(u) == -0.04 * u + 1e4 * v * w, d1(v) == 0.04 * u - 1e4 * v * w - 3e7 * v * v,
            d1(w) == 3e7 * v * v, on(0, 1e11), u(0) == 1, v(0) == 0, w(0) == 0);
  CHECK_THAT(reaction[u(1e11)], near(0.2083340149701255e-7, 1e-6));
}

TEST_CASE("a small unknown keeps its digits until it grows again") {
  CHECK_THAT(solve(d1(y) == y * (1 - y), on(0, 100), y(0) == 1e-16)(37),
             near(1 / (1 + 1e16 * std::exp(-37))));
  const auto sol =
      solve(d1(u) == u * (1 - v), d1(v) == v * (u - 1), on(0, 100), u(0) == 41, v(0) == 1);
  // The prey falls below 1e-16 between its peaks, which the first integral makes equal.
  CHECK(sol[u](42.0) > 0);
  CHECK_THAT(sol[where(x > 20, u, 0.0)].max(), near(41, 1e-7));
}

TEST_CASE("a ringing that dies away does not hold up a long march") {
  const auto sol = solve(d1(y) == u, d1(u) + 20 * u + 10'100 * y + y * y * y == 0, on(0, 1e6),
                         y(0) == 1e-6, u(0) == -1e-5);
  // The cubic term is below rounding.
  CHECK_THAT(sol(0.1), near(1e-6 * std::exp(-1) * std::cos(10)));
}

TEST_CASE("a march ends its panels at the switches of a relay or a spring") {
  const auto sol = solve(relay(41));
  CHECK_THAT(sol(3), near(-0.5, 1e-12));
  CHECK_THAT(sol(41), near(0.5, 1e-10));
  CHECK(sol.report().panels < 150);
  // Half-waves of two frequencies, each of which starts with a slope of 1.
  const double period = pi / std::sqrt(1.5) + pi / std::sqrt(0.5);
  for (const double end : {30.0, 47.0, 80.0}) {
    const auto spring = solve(d2(y) + y + 0.5 * abs(y) == 0, on(0, end), y(0) == 0, d1(y)(0) == 1);
    CHECK_THAT(spring(4 * period + 1), near(std::sin(std::sqrt(1.5)) / std::sqrt(1.5), 1e-10));
  }
}

TEST_CASE("a contact or a band is met however brief it is") {
  for (const double gap : {0.02, 1e-4, 1e-6}) {
    // Each period has one contact, which is part of a faster oscillation about another centre.
    const double stop = 1 - gap;
    const double rate = std::sqrt(1001.0);
    const double contact = 2 * std::atan2(std::sqrt(1 - stop * stop) / rate, stop / 1001) / rate;
    const double period = pi + 2 * std::asin(stop) + contact;
    const auto sol =
        solve(d2(y) + y + 1000 * max(y - stop, 0.0) == 0, on(0, 100), y(0) == 0, d1(y)(0) == 1);
    CHECK_THAT(sol(15 * period + 0.5), near(std::sin(0.5), 1e-7));
    const auto force =
        fn([stop](auto value) { return value > stop ? 1000.0 * (value - stop) : 0.0 * value; });
    const auto hidden = solve(d2(y) + y + force(y) == 0, on(0, 100), y(0) == 0, d1(y)(0) == 1);
    CHECK_THAT(hidden(15 * period + 0.5), near(std::sin(0.5), 1e-7));
  }
  CHECK_THAT(solve(d1(y) == where(y > 1.3 && y < 1.305, 0.1, 1.0), on(0, 10), y(0) == 0)(10),
             near(9.955));
}

TEST_CASE("so is a narrow spike in a table of the unknown, a small disc or a bump") {
  const double half = 0.0053;
  const auto spike = table({-1, 2.07, 2.07 + half, 2.07 + 2 * half, 100}, {1, 1, 2.65, 1, 1});
  CHECK_THAT(solve(d1(y) == spike(y), on(0, 11.4), y(0) == 0)(11.4),
             near(11.4 + 2 * half * (1 - std::log(2.65) / 1.65)));
  const double radius = 0.00562;
  const auto slowed = solve(d1(u) == where(hypot(u - 5.33, v) < radius, 0.2, 1.0), d1(v) == 0,
                            on(0, 14.5), u(0) == 0, v(0) == radius / 2);
  CHECK_THAT(slowed[u(14.5)], near(14.5 - 8 * std::sqrt(0.75) * radius));
  // The time saved is the area of the Gaussian.
  const auto bump = solve(d1(y) * (1 - 0.7 * exp(-pow((y - 8.59) / 0.0557, 2))) == 1, on(0, 10.2),
                          y(0) == 0, tolerance(1e-6));
  CHECK_THAT(bump(10.2), near(10.2 + 0.7 * 0.0557 * std::sqrt(pi), 1e-5));
}

TEST_CASE("a march crosses interfaces and jumps in the data") {
  const auto energy = 0.5 * d1(y) * d1(y) - cos(y);
  const auto reversed =
      solve(pendulum(0, 50), right(y, 25) == left(y, 25), right(d1(y), 25) == -left(d1(y), 25));
  CHECK_THAT(reversed[d1(y)(50)], near(-1.5));
  CHECK_THAT(reversed[energy](40), near(0.125, 1e-7));
  // Four times the mass and a quarter of the force leave the momentum's equation as it was.
  const auto mass = where(x > 25, 4.0, 1.0);
  CHECK_THAT(
      solve(d1(mass * d1(y)) + sin(y) / mass == 0, on(0, 125), y(0) == 0, d1(y)(0) == 1.5)(125),
      near(pendulum_at_50));
}

TEST_CASE("a march leaps a zero of the leading coefficient, and keeps to the smooth branch") {
  for (const double end : {0.55, 0.6, 1.3, 1.41}) {
    CHECK_THAT(solve(y * d1(y) == sin(x) * cos(x), on(-1, end), y(-1) == -std::sin(1))(0.4),
               near(std::sin(0.4)));
  }
}

TEST_CASE("a damped pendulum is marched long after it has come to rest") {
  const auto sol =
      solve(d2(y) + 0.05 * d1(y) + sin(y) == 0, on(0, 1e5), y(0) == 1e-6, d1(y)(0) == -2.5e-8);
  CHECK_THAT(sol(10), near(1e-6 * std::exp(-0.25) * std::cos(10 * std::sqrt(1 - 0.025 * 0.025))));
}

TEST_CASE("a march carries the memory of a Volterra term") {
  const auto sol = solve(d1(y) == 1.5 - volterra(sin(y(t))), on(0, 50), y(0) == 0);
  CHECK_THAT(sol(50), near(pendulum_at_50));
  CHECK(sol.report().continuation_steps == 0);
}

TEST_CASE("chaos is refused, with a horizon that holds") {
  // From Taylor series in 50 digits.
  constexpr double at_15 = -4.39310921838335;
  for (const double end : {40.0, 1e6}) {
    const auto refused = try_solve(lorenz(end));
    CHECK(refused.status() == Status::inaccurate);
    CHECK(mentions(refused.report().message, "chaos"));
    const double horizon = place_after(refused, "it holds");
    CHECK(horizon > 15);
    CHECK_THAT(refused[u(15)], near(at_15));
    CHECK_THAT(solve(lorenz(horizon))[u(15)], near(at_15));
  }
}

TEST_CASE("a loose tolerance carries a chaotic solution further") {
  CHECK_THAT(solve(lorenz(30), tolerance(1e-3))[u(15)], near(-4.39310921838335, 1e-3));
}

TEST_CASE("rounding beside an unstable state limits the horizon, and is not called a blow-up") {
  const double start = 1 - 1e-13;
  const auto leaving = try_solve(d1(y) == -y * (1 - y), on(0, 60), y(0) == start);
  const double horizon = place_after(leaving, "it holds");
  CHECK_THAT(leaving(horizon), near(1 / (1 + (1 - start) / start * std::exp(horizon))));
  for (const double rate : {30.0, 31.0, 33.0, 40.0}) {
    const auto bounded = try_solve(d1(y) == rate * sin(x) * y * (1 - y), on(0, 20), y(0) == 0.5);
    CHECK(bounded.status() == Status::inaccurate);
  }
}

TEST_CASE("chaos that only the switches cause is refused too") {
  const auto refused = try_solve(d2(y) == where(y > 0, -1.0, 1.0) + 0.8 * sin(1.3 * x), on(0, 300),
                                 y(0) == 0.1, d1(y)(0) == 0);
  CHECK(refused.status() == Status::inaccurate);
  CHECK(mentions(refused.report().message, "chaos"));
}

TEST_CASE("a march that cannot go on says where and why") {
  const auto blown = try_solve(d1(y) == y * y, on(0, 2), y(0) == 1);
  CHECK(blown.status() == Status::not_converged);
  CHECK(mentions(blown.report().message, "becomes infinite"));
  CHECK_THAT(place_after(blown, "cannot be continued"), near(1, 1e-6));
  CHECK_THAT(blown(0.9), near(10));

  const auto sliding = try_solve(d1(y) == where(y > 0, -1.0, 1.0), on(0, 3), y(0) == 1);
  CHECK(mentions(sliding.report().message, "switch"));
  CHECK_THAT(place_after(sliding, "near"), near(1, 1e-3));

  const auto endless = try_solve(pendulum(0, 1e9));
  CHECK(endless.status() == Status::inaccurate);
  CHECK(mentions(endless.report().message, "max_unknowns"));
  CHECK(endless.report().panels < 1000);
}

TEST_CASE("a march reports its progress, and can be stopped") {
  std::size_t panels = 0;
  const auto stopped = try_solve(pendulum(0, 5000), on_progress([&](const Progress& progress) {
                                   panels = progress.panels;
                                   return panels < 100;
                                 }));
  CHECK(mentions(stopped.report().message, "stopped"));
  CHECK(panels < 200);
  CHECK_THAT(stopped(50), near(pendulum_at_50));
}
