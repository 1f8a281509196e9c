#include "support.hpp"

TEST_CASE("heated cylinder") {
  const auto sol = solve(d2(y) + d1(y) / x == -1, on(0, 0.2), d1(y)(0) == 0, y(0.2) == 200);
  CHECK_THAT(sol[y(0)], near(200.01));
  CHECK_THAT(sol[y(0.1)], near(200.0075));
}

TEST_CASE("polytrope") {
  const auto sol =
      solve(x * d2(y) + 2 * d1(y) + x * pow(y, 4.5) == 0, on(0, 10), y(0) == 1, d1(y)(0) == 0);
  CHECK_THAT(sol[y(1)], near(0.863482201037));
  CHECK_THAT(sol[y(10)], near(0.11894073261));
}

TEST_CASE("charged sphere in metres") {
  const double a = 2.8e-8, b = 2.2045653228921037e-7;
  const auto sol = solve(d2(y) + 2 * d1(y) / x == 1.03975e8 * 1.03975e8 * sinh(y), on(a, b),
                         d1(y)(a) == -900 * 0.714295e-9 / (a * a), d1(y)(b) == 0);
  CHECK_THAT(sol[y(a)], near(3.88292861498));
  CHECK_THAT(sol[y(5e-8)], near(0.182360202383));
}

TEST_CASE("far from origin") {
  const auto sol = solve(d2(y) == y, on(1e6, 1e6 + 1), y(1e6) == 0, y(1e6 + 1) == 1);
  CHECK_THAT(sol[y(1e6 + 0.5)], near(0.44340944198504));
}

TEST_CASE("a layer of width 1e-8 takes few panels") {
  const auto sol = solve(1e-8 * d2(y) == d1(y), on(0, 1), y(0) == 0, y(1) == 1, tolerance(1e-7));
  CHECK(sol.report().panels <= 40);
  CHECK(true_error(
            sol, [](double s) { return std::exp(1e8 * (s - 1)); }, 0, 1) <= 1e-6);
}

TEST_CASE("an outflow layer is cut for before the first solve, unless a source may cancel it") {
  std::size_t first_panels = 0;
  const auto watch = on_progress([&](const Progress& progress) {
    first_panels = first_panels > 0 ? first_panels : progress.panels;
  });
  for (const double speed : {1e3, -1e3}) {
    first_panels = 0;
    const double outflow = speed > 0 ? 1 : 0;
    const auto sol =
        solve(d2(y) == speed * d1(y), on(0, 1), y(outflow) == 1, y(1 - outflow) == 0, watch);
    CHECK(first_panels == 3);
    CHECK(true_error(
              sol, [=](double s) { return std::exp(speed * (s - outflow)); }, 0, 1) < 1e-8);
  }
  first_panels = 0;
  const auto smooth = solve(d2(y) == 1e3 * (d1(y) - 1), on(0, 1), y(0) == 0, y(1) == 1, watch);
  CHECK(first_panels == 1);
  CHECK_THAT(smooth(0.999), near(0.999));
}

TEST_CASE("a wave that fades within a thin layer takes few panels") {
  constexpr complex_unknown<"w"> w;
  const std::complex<double> rate(-1e5, 8e5);
  const auto sol = solve(d2(w) == rate * rate * w, on(0, 1), w(0) == 1, w(1) == 0);
  CHECK(sol.report().panels < 200);
  for (const double at : {1e-6, 1e-5, 1e-4, 0.5}) {
    CHECK(std::abs(sol[w(at)] - std::exp(rate * at)) < 1e-8);
  }
}

TEST_CASE("root singularities at an end need nothing declared") {
  for (const double power : {0.25, 0.5, 1.5}) {
    const auto sol =
        solve(d2(y) == power * (power - 1) * pow(x, power - 2), on(0, 1), y(0) == 0, y(1) == 1);
    CHECK(true_error(
              sol, [power](double s) { return std::pow(s, power); }, 0, 1) <= 1e-7);
  }
  const auto bessel =
      solve(x * x * d2(y) + x * d1(y) + (x * x - 1) * y == 0, on(0, 3), y(0) == 0, y(3) == 1);
  CHECK_THAT(bessel(1), near(::j1(1.0) / ::j1(3.0)));
}

TEST_CASE("max_unknowns and on_progress stop a solve, which keeps its best iterate") {
  const auto waves = problem(d2(y) == sin(300 * x * x), on(0, 1), y(0) == 0, y(1) == 1);
  const auto limited = try_solve(waves, max_unknowns(100));
  CHECK(limited.status() == Status::inaccurate);
  CHECK(limited.report().unknowns <= 100);
  CHECK(mentions(limited.report().message, "max_unknowns"));
  CHECK_THAT(limited(1), near(1));

  std::vector<std::size_t> sizes;
  const auto stopped = try_solve(waves, on_progress([&](const Progress& progress) {
                                   sizes.push_back(progress.panels);
                                   return sizes.size() < 3;
                                 }));
  CHECK(stopped.status() == Status::inaccurate);
  REQUIRE(sizes.size() == 3);
  CHECK(sizes[2] > sizes[0]);
}

TEST_CASE("an integrable singularity inside the interval, or at a far end, is right or refused") {
  const auto inner =
      try_solve(d1(y) == 1 / sqrt(abs(x - 0.3)), on(0, 1), y(0) == 0, tolerance(1e-6));
  REQUIRE(inner);
  CHECK_THAT(inner(1), near(2 * std::sqrt(0.3) + 2 * std::sqrt(0.7), 1e-5));
  for (const double power : {0.3, 0.5, 0.8, 1.1}) {
    const auto sol = try_solve(d1(y) == power * pow(1 - x, power - 1), on(0, 1), y(0) == 0);
    CHECK((sol ? std::abs(sol(1) - 1) <= 1e-7 : sol.status() == Status::inaccurate && power < 0.6));
  }
}

TEST_CASE("a solution that grows by many orders keeps its relative accuracy") {
  CHECK_THAT(solve(d1(y) == 150 * y, on(0, 1), y(0) == 1)(1), near(std::exp(150), 1e-7));
  CHECK_THAT(solve(d2(y) == 60 * d1(y), on(0, 1), y(0) == 1, d1(y)(0) == 60)(1),
             near(std::exp(60), 1e-7));
}

TEST_CASE("the slope is accurate at an end where the source is singular") {
  const auto ends = problem(on(0, 1), y(0) == 0, y(1) == 0);
  CHECK_THAT(solve(d2(y) == 1 / sqrt(x), ends)[d1(y)(0)], near(-4.0 / 3, 1e-7));
  CHECK_THAT(solve(d2(y) == log(x), ends)[d1(y)(0)], near(0.75, 1e-7));
}

TEST_CASE("a loose tolerance cuts a layer off once, and a tight one twice") {
  const auto layer = problem(1e-4 * d2(y) + d1(y) == 0, on(0, 1), y(0) == 1, y(1) == 0);
  const auto loose = solve(layer, tolerance(1e-4));
  CHECK(loose.report().panels < solve(layer, tolerance(5e-6)).report().panels);
  CHECK(true_error(
            loose, [](double s) { return std::exp(-1e4 * s); }, 0, 1) < 1e-4);
}

TEST_CASE("a nonlinear problem that fails under a limit on its size names that limit") {
  const auto sol =
      try_solve(2e-4 * d2(y) + y * d1(y) == 0, on(0, 1), y(0) == 0, y(1) == 1, max_unknowns(60));
  CHECK_FALSE(sol);
  CHECK(mentions(sol.report().message, "max_unknowns"));
}
