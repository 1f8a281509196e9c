// Sensitivities at and beside corners: of the data, in an unknown, and in the parameter itself.
#include "ends/differences.hpp"
#include "sensitivity_support.hpp"

namespace {
const auto clamped = problem(on(0, 1), y(0) == 0, y(1) == 0);
const auto from_rest = problem(on(0, 1), y(0) == 0, d1(y)(0) == 0);
}  // namespace

TEST_CASE("a solution of zero that lies on a corner has no sensitivity") {
  const auto setting = problem(clamped, given(p, 0), guess(y, 0));
  CHECK(
      mentions(lack_of(solve(d2(y) == abs(y) + p * sin(2 * pi * x), setting), y(0.25)), "corner"));
  CHECK_THAT(solve(d2(y) == y * abs(y) + p, setting)[sensitivity(y(0.5), p)], near(-0.125));
}

TEST_CASE("a solution that rests on a corner has no sensitivity, and one that crosses it has") {
  const auto from = [](double start) {
    return solve(d1(y) == 1 - exp(-max(y - 1, 0)) + min(y - 1, 0), on(0, 1), y(0) == p,
                 given(p, start));
  };
  CHECK(mentions(lack_of(from(1), y(1)), "rests on a corner"));
  CHECK_THAT(from(1 - 1e-6)[sensitivity(y(1), p)], near(std::exp(1)));
  const auto crossing = problem(on(0, 1), y(0) == p, d1(y)(0) == -3 * p, given(p, 0));
  CHECK(mentions(lack_of(solve(d2(y) == where(x > 0.8, 1, 0) - abs(y), crossing), y(1)),
                 "rests on a corner"));
  CHECK(mentions(
      lack_of(solve(d1(y) == 1, d1(u) == 0, on(0, 1), y(0) == p, u(0) == abs(y(0)), given(p, 0)),
              u(1)),
      "rests on a corner"));
  // y - 1/2 grows as e^x - 1 from x = 1/2 - p on.
  const Solution crossed = solve(d1(y) == 1 + max(y - 0.5, 0), on(0, 1), y(0) == p, given(p, 0));
  CHECK_THAT(crossed[sensitivity(y(1), p)], near(std::exp(0.5)));
  CHECK(mentions(lack_of(crossed, integrate(d2(y) * d2(y))), "an integrand jumps near 0.5"));
}

TEST_CASE("a corner that the solution crosses is met, even just beside an edge") {
  // y is a line up to its zero at c, and goes on as a sinh.
  for (const double zero : {0.5 + 2e-5, 0.25 - 3e-5, 0.375 + 1e-6, 0.61}) {
    const double end = std::sinh(2 * (1 - zero)) / (2 * zero);
    const double rate = 1 / (zero * std::cosh(2 * (1 - zero)) + end * zero);
    const auto setting = problem(on(0, 1), y(0) == -1, y(1) == p, given(p, end));
    const auto hidden = fn([](auto value) { return value > 0 ? value : 0 * value; });
    CAPTURE(zero);
    CHECK_THAT(solve(d2(y) == 4 * max(y, 0), setting)[sensitivity(d1(y)(0), p)], near(rate));
    CHECK_THAT(solve(d2(y) == 4 * hidden(y), setting)[sensitivity(d1(y)(0), p)], near(rate));
  }
}

TEST_CASE("noise that crosses a corner where the solution has faded costs no panels") {
  const auto layer = problem(on(0, 1), y(0) == 1, y(1) == 0, given(p, 200));
  const Solution sol = solve(d2(y) == p * p * (y + max(-y, 0) / 2), layer);
  CHECK_THAT(sol[sensitivity(y(0.01), p)], near(-0.01 * std::exp(-2)));
  CHECK(sol.report().panels <= 2 * solve(d2(y) == p * p * y, layer).report().panels);
}

TEST_CASE("a corner or a jump in the parameter itself withholds its sensitivity, and no other") {
  const auto driven = [](const auto& rate, double value) {
    return solve(d1(y) == rate + abs(r), on(0, 1), y(0) == 0, given(p, value), given(r, -2));
  };
  const auto both_sides = max(p - 1, 0) + min(p - 1, 0);
  CHECK(mentions(lack_of(driven(both_sides, 1), y(1)), "this very value"));
  CHECK_THAT(driven(both_sides, 1)[sensitivity(y(1), r)], near(-1));
  CHECK_THAT(driven(both_sides, 1 + 1e-10)[sensitivity(y(1), p)], near(1));
  CHECK(mentions(lack_of(driven(max(p * (x - 0.3), 0), 0), y(1)), "this very value"));
  CHECK(mentions(lack_of(driven(where(p > 0, 1, 0) + p, 0), y(1)), "this very value"));
  CHECK_THAT(driven(p * abs(p) + p, 0)[sensitivity(y(1), p)], near(1));
  CHECK(mentions(lack_of(solve(d1(y) == 1, on(0, 1), y(0) == abs(p), given(p, 0)), y(1)),
                 "this very value"));
}

TEST_CASE("a query refuses the integral of a derivative that jumps at a corner which moves") {
  const Solution sol = solve(d1(y) == max(x - p, 0) + r * abs(x - 0.6), on(0, 1), y(0) == 0,
                             given(p, 0.3), given(r, 1));
  CHECK(mentions(lack_of(sol, integrate(d2(y))), "an integrand jumps near 0.3"));
  CHECK_THAT(sol[sensitivity(integrate(d1(y)), p)], near(-0.7));
  CHECK_THAT(sol[sensitivity(integrate(d2(y)), r)], near(-0.2));
  CHECK_THAT(sol[sensitivity(integrate(d2(y) + d1(y), 0.4, 1), p)], near(-0.6));
}

TEST_CASE("a narrow hat that moves has a sensitivity only as far as its place is known") {
  const auto hat = [](double width) {
    return solve(d2(y) == max(1 - abs(x - p) / width, 0) / width, from_rest, given(p, 0.3));
  };
  CHECK_THAT(hat(1e-3)[sensitivity(y(1), p)], near(-1));
  CHECK(mentions(lack_of(hat(1e-6), y(1)), "magnifies rounding"));
}

TEST_CASE("the knots of a table are known when it is read at a linear function of x") {
  const auto spike = table({-2, -1e-3, 0, 1e-3, 2}, {0, 0, 1e3, 0, 0});
  CHECK_THAT(solve(d2(y) == spike(x - 0.3), from_rest)(1), near(0.7));
  CHECK_THAT(solve(d2(y) == spike(0.7 - 2 * x), from_rest)(1), near(0.65 / 2));
  const Solution moved = solve(d2(y) == spike(x - p), from_rest, given(p, 0.3));
  CHECK_THAT(moved[sensitivity(y(1), p)], near(-1));
}

TEST_CASE("the differences at an unknown end look inwards from a corner just past it") {
  const double step = 0.01;
  const auto after = [step](int steps, double* out) {
    *out = std::exp(steps * step) + std::max(steps - 1.5, 0.0) * step;
  };
  const std::array at_end{1.0};
  double change = 0;
  detail::sharp_changes(at_end, after, &change);
  CHECK_THAT(change / step, near(1, 1e-10));
}
