// Verdicts that a singular end, or scaling alone, could make wrong.
#include "support.hpp"

namespace {

auto ball(double dimension, double centre) {
  return try_solve(d2(y) + (dimension - 1) * d1(y) / x == -2 * dimension, on(0, 1), y(0) == centre,
                   y(1) == 0, max_unknowns(4000));
}

/// Its solutions are x^low and x^high.
auto euler(double low, double high) {
  return x * x * d2(y) + (1 - low - high) * x * d1(y) + low * high * y == 0;
}

bool is_family_or_refusal(const Solution& sol) {
  return sol.status() == Status::inaccurate ||
         (sol.status() == Status::infinitely_many && sol.null_space().size() == 1);
}

}  // namespace

TEST_CASE("a value on an axis is solved if the regular solution has it, and only then") {
  for (const double dimension : {2.0, 2.5, 3.0, 4.0, 10.0}) {
    const auto sol = ball(dimension, 1);
    REQUIRE(sol);
    CHECK_THAT(sol(0.5), near(0.75));
    for (const double centre : {2.0, 1.00001}) {
      const Status status = ball(dimension, centre).status();
      CHECK((status == Status::inaccurate || status == Status::no_solution));
    }
  }
  const auto system = solve(d1(y) == u, d1(u) + 2 * u / x == -6, on(0, 1), y(0) == 1, y(1) == 0);
  CHECK_THAT(system[y(0.5)], near(0.75));
}

TEST_CASE("a condition that a whole family meets at a singular end picks none of it") {
  for (const auto& [low, high] :
       {std::pair{1.5, 2.5}, {0.1, 2.5}, {0.3, 1.0}, {1.0, 2.0}, {4.5, 7.0}}) {
    const auto sol = try_solve(euler(low, high), on(0, 1), y(0) == 0, y(1) == 1);
    INFO(low << ' ' << high << ": " << sol);
    CHECK(is_family_or_refusal(sol));
  }
  for (const double strength : {0.1, 0.5, 2.0}) {
    const auto sol =
        try_solve(d2(y) - strength * d1(y) / x == x, on(0, 1), d1(y)(0) == 0, y(1) == 0);
    CHECK(sol.status() == Status::inaccurate);
    CHECK(mentions(sol.report().message, "picks no solution"));
  }
}

TEST_CASE("conditions that do pick a solution at a singular end are solved") {
  CHECK_THAT(solve(euler(-1.5, 2.5), on(0, 1), y(0) == 0, y(1) == 1)(0.5),
             near(std::pow(0.5, 2.5)));
  CHECK_THAT(solve(euler(0, 0.2), on(0, 1), y(0) == 0, y(1) == 1)(0.5), near(std::pow(0.5, 0.2)));
  // A change in the value would be met by a spike, which the slope would have to cancel.
  CHECK_THAT(solve(euler(-1, 1), on(0, 1), y(0) == 0, d1(y)(0) == 3)(0.5), near(1.5));
}

TEST_CASE("a wall is solved whatever the contrast of its layers") {
  for (const double middle : {1e-20, 1e-14, 1e14, 1e20}) {
    const auto flux = where(x < 0.25, 1.0, where(x < 0.75, middle, 1.0)) * d1(y);
    const auto held = solve(d1(flux) == 0, on(0, 1), y(0) == 0, y(1) == 1);
    CHECK_THAT(held(0.5), near(0.5));
    CHECK_THAT(held[flux(0.1)], near(2 / (1 + 1 / middle)));
    const auto heated = solve(d1(flux) == 0, on(0, 1), y(0) == 0, flux(1) == 1);
    CHECK_THAT(heated(1), near(0.5 + 0.5 / middle));
  }
}

TEST_CASE("a weak leak makes a problem regular, however weak") {
  CHECK_THAT(solve(d2(y) == 1e-15 * y - 1, on(0, 1), d1(y)(0) == 0, d1(y)(1) == 0)(0), near(1e15));
}

TEST_CASE("an insulated wall gets the true verdict, or none that its contrast could explain") {
  for (const double second : {3.0, 1e-13, 1e13, 1e-20}) {
    const auto flux = where(x < 0.5, 1.0, second) * d1(y);
    const auto verdict = [&](double outflow) {
      return try_solve(d1(flux) == 0, on(0, 1), flux(0) == 1, flux(1) == outflow).status();
    };
    const bool may_refuse = second != 3;
    CHECK((verdict(1) == Status::infinitely_many ||
           (may_refuse && verdict(1) == Status::inaccurate)));
    CHECK((verdict(1.1) == Status::no_solution ||
           (may_refuse && verdict(1.1) == Status::inaccurate)));
  }
}

TEST_CASE("a step in a callable counts, though it is tiny beside another layer's values") {
  const RealFunction conductivity = [](double s) { return s < 0.7 ? 1.0 : 1e16; };
  for (const double step : {0.2631, 0.3507, 0.4371}) {
    const RealFunction heat = [step](double s) { return s < step ? 1.0 : (s < 0.7 ? 0.0 : 1e16); };
    const auto sol = solve(conductivity * d1(y) == heat, on(0, 1), y(0) == 0, tolerance(1e-12));
    CHECK_THAT(sol(1), near(step + 0.3, 1e-11));
    CHECK(sol.report().panels < 10);
  }
}
