// Sensitivities that need more than their solutions do, and those that do not exist.
#include "sensitivity_support.hpp"

namespace {
const auto clamped = problem(on(0, 1), y(0) == 0, y(1) == 0);
}

TEST_CASE("panels are refined for a sensitivity that is sharper than the solution") {
  const Solution sol =
      solve(d2(y) == 1 + p * sin(100 * pi * x) + r, clamped, given(p, 0), given(r, 0));
  const auto wave = [](double at) { return -std::sin(100 * pi * at) / (1e4 * pi * pi); };
  CHECK(true_error(sol[sensitivity(y, p)], wave, 0, 1) < 1e-7);
  const Solution rooted = solve(d2(y) == 1 + p / sqrt(x), clamped, given(p, 0));
  const auto root = [](double at) { return (std::pow(at, 1.5) - at) * 4 / 3; };
  CHECK(true_error(rooted[sensitivity(y, p)], root, 0, 1) < 1e-7);
}

TEST_CASE("a narrow feature is found although a parameter of zero hides it") {
  const auto spot = exp(-(x - 0.3) * (x - 0.3) / 1e-6) / std::sqrt(1e-6 * pi);
  const Solution sol = solve(d2(y) == 1 + p + p * spot, clamped, given(p, 0));
  CHECK_THAT(sol[sensitivity(y(0.5), p)], near(-0.125 - 0.15));
}

TEST_CASE("a truncation is lengthened for a sensitivity, or that is withheld") {
  const auto half_line = problem(on(0, infinity), y(0) == 1, y(infinity) == 0, given(p, 0));
  const Solution slow = solve(d2(y) == y + p * exp(-x / 100), half_line);
  CHECK_THAT(slow[sensitivity(y(300), p)], near(-std::exp(-3) / (1 - 1e-4), 1e-7));
  CHECK(mentions(lack_of(solve(d2(y) == y + p, half_line), y(1)), "does not settle"));
  // The solution is at rest, and the sensitivity drifts back from 1 to 0 too slowly to be seen.
  const Solution drifting =
      solve(d1(y) == 1e-11 * (1 - y), on(0, infinity), y(0) == 1 + p, given(p, 0));
  CHECK_THAT(drifting[sensitivity(y(1e11), p)], near(std::exp(-1), 1e-6));
}

TEST_CASE("a sensitivity that cancels is zero, and is not withheld") {
  const Solution sol = solve(p * (d2(y) - exp(y)) == 0, clamped, given(p, 2));
  CHECK_THAT(sol[sensitivity(y(0.3), p)], near(0, 1e-12));
}

TEST_CASE("at a fold or a branch point the solution stands, but has no sensitivity") {
  const Solution folded = solve(d2(y) + p * exp(y) == 0, clamped, given(p, 3.5138307191));
  CHECK(mentions(lack_of(folded, y(0.5)), "fold"));
  const Solution straight = solve(d2(y) + pi * pi * sin(y) == p, clamped, given(p, 0), guess(y, 0));
  CHECK(mentions(lack_of(straight, y(0.5)), "branch point"));
  const Solution stiff = solve(d2(y) + sin(y) == p, clamped, given(p, 0), guess(y, 0));
  CHECK_THAT(stiff[sensitivity(y(0.5), p)], near(1 - 1 / std::cos(0.5)));
  CHECK(mentions(lack_of(try_solve(d2(y) + p * exp(y) == 0, clamped, given(p, 4)), y(0.5)),
                 "not_converged"));
}

TEST_CASE("a slope on an axis cannot change, so it has no sensitivity") {
  const Solution sol =
      solve(d2(y) + 2 * d1(y) / x == y + p, on(0, 1), d1(y)(0) == p, y(1) == 1, given(p, 0));
  CHECK(mentions(lack_of(sol, y(0.5)), "singular end"));
}

TEST_CASE("a layer that the solution lacks is resolved in its sensitivity") {
  const Solution sol =
      solve(1e-10 * d2(y) + d1(y) == 0, on(0, 1), y(0) == 1 + p, y(1) == 1, given(p, 0));
  CHECK_THAT(sol[sensitivity(y(1e-10), p)], near(std::exp(-1)));
}

TEST_CASE("a jump that moves withholds only the sensitivities that would miss it") {
  const Solution wall =
      solve(d1(where(x < p, 3, 1) * d1(y)) == r, clamped, given(p, 0.5), given(r, 1));
  CHECK(mentions(lack_of(wall, y(0.5)), "jumps near 0.5"));
  CHECK_THAT(wall[sensitivity(y(0.5), r)], near(-1.0 / 16));
  const auto two_steps = where(x < p, 1e-3, 0) + where(x < 0.5, 1, 0);
  CHECK(mentions(lack_of(solve(d2(y) == two_steps, clamped, given(p, 0.5)), y(0.5)), "jumps"));
  const auto step = fn([](double at, auto edge) { return 0 * edge + (at < edge ? 1 : 0); });
  CHECK(mentions(lack_of(solve(d2(y) == step(x, p), clamped, given(p, 0.4)), y(0.5)), "jumps"));
  CHECK(mentions(lack_of(solve(d2(y) == where(y > -0.1, p, 2), clamped, given(p, 1)), y(0.5)),
                 "jumps"));
  CHECK(mentions(
      lack_of(solve(y == 1 + fredholm(where(t < p, y(t), 0)), on(0, 1), given(p, 0.5)), y(0.5)),
      "an integrand jumps"));
  const Solution tiny = solve(d2(y) == where(x < 0.5, 1e-12 / p, 0), clamped, given(p, 1e-12));
  CHECK_THAT(tiny[sensitivity(y(0.5), p)], near(1e12 / 16));
  const Solution kinked = solve(d2(y) == max(x - p, 0), clamped, given(p, 0.4));
  CHECK_THAT(kinked[sensitivity(y(0.4), p)], near(0.4 * 0.18));
}

TEST_CASE("a jump that moves is seen however small the solution is there, and beside large terms") {
  const auto grown = [](const auto& rate, double value) {
    return solve(d1(y) == rate * y, on(0, 20), y(0) == 1e-17, given(p, value));
  };
  CHECK(mentions(lack_of(grown(where(x < p, 1, 2), 1), y(20)), "jumps near 1"));
  CHECK(mentions(lack_of(grown(where(y < p, 1, 2), 1e-16), y(20)), "jumps near 2.30"));
  CHECK_THAT(grown(p * where(x < 1, 1, 2), 1)[sensitivity(y(20), p)], near(39e-17 * std::exp(39)));
  const auto beside_waves = [](const auto& step) {
    return solve(d1(y) == sin(5 * x) + step, on(0, 1), y(0) == 0, given(p, 0.3));
  };
  CHECK(mentions(lack_of(beside_waves(where(x < p, 1e-11, 0)), y(1)), "jumps near 0.3"));
  CHECK_THAT(beside_waves(where(x < p, 0, 1e-3) * (x - p))[sensitivity(y(1), p)], near(-7e-4));
}

TEST_CASE("a query refuses an integrand whose jump moves, and no other") {
  const Solution sol = solve(d1(y) == p, on(0, 1), y(0) == 0, given(p, 1));
  CHECK(mentions(lack_of(sol, integrate(where(y > 0.5, 1, 0))), "an integrand jumps"));
  CHECK_THAT(sol[sensitivity(integrate(where(x > 0.5, y, 0)), p)], near(0.375));
  CHECK_THAT(sol[sensitivity(integrate(abs(y - 0.5)), p)], near(0.25));
}

TEST_CASE("a query refuses an integrand whose singularity moves") {
  const Solution sol = solve(d1(y) == 1, on(0, p), y(0) == 0, given(p, 1));
  CHECK(mentions(lack_of(sol, integrate(1 / sqrt(p - x))), "singular at a place that moves"));
  CHECK_THAT(sol[sensitivity(integrate(1 / sqrt(x)), p)], near(1, 1e-5));
}

TEST_CASE("a corner in a conductivity needs the flux as an unknown") {
  const auto conductivity = 1 + abs(y);
  const auto ends = problem(on(0, 1), y(0) == -1, y(1) == p, given(p, 1));
  CHECK(mentions(lack_of(solve(d1(conductivity * d1(y)) == 0, ends), y(0.5)),
                 "an unknown of its own"));
  // y + y |y| / 2 is linear in x.
  const Solution sol = solve(conductivity * d1(y) == u, d1(u) == 0, ends);
  CHECK_THAT(sol[sensitivity(y(0.5), p)], near(1));
}

TEST_CASE("a jump is found where a smooth function meets a pole, and just off an edge") {
  const auto from_zero = problem(on(0, 1), y(0) == 0, given(p, 0.3));
  CHECK(mentions(lack_of(solve(d1(y) == atan(1 / (x - p)), from_zero), y(1)), "jumps near 0.3"));
  const Solution line = solve(y == x - p, on(0, 1), given(p, 0.5 + 1e-5));
  CHECK(mentions(lack_of(line, integrate(y / sqrt(y * y))), "jumps near 0.50001"));
}

TEST_CASE("the spike that a steep step becomes is resolved, or the sensitivity is withheld") {
  for (const double place : {0.3, 0.5}) {
    const Solution line = solve(y == x - p, on(0, 1), given(p, place));
    CHECK_THAT(line[sensitivity(integrate(tanh(y / 1e-6)), p)], near(-2, 1e-5));
  }
  const Solution driven = solve(y == x - p, d1(u) == tanh(y / 1e-8), on(0, 1), u(0) == 0,
                                given(p, 0.3), tolerance(1e-3));
  CHECK_THAT(driven[sensitivity(u(1), p)], near(-2, 1e-2));
  const Solution fermi =
      solve(d1(y) == 1 / (1 + exp((x - p) / 1e-4)), on(0, 1), y(0) == 0, given(p, 0.3));
  CHECK_THAT(fermi[sensitivity(y(1), p)], near(1));
  const Solution kernel =
      solve(y == fredholm(tanh((t - p) / 1e-8) * (1 + 0 * y(t))), on(0, 1), given(p, 0.3));
  CHECK(mentions(lack_of(kernel, y(1)), "too steeply"));
}

TEST_CASE("a function that an unknown end leaves alone does not hold up the end's sensitivity") {
  const Solution sol =
      solve(d1(y) == 1 + 0.5 * sin(60 * x), on(0, k), y(0) == 0, y(k) == p, given(p, 1.5));
  CHECK_THAT(sol[sensitivity(k, p)], near(1 / (1 + 0.5 * std::sin(60 * sol[k]))));
}

TEST_CASE("an unknown end beside a corner has the sensitivity of its own side, or none") {
  const auto rate = table({0, 1, 5}, {1, 2, 1});
  for (const double past : {1e-4, -5e-5}) {
    const double slope = past > 0 ? -0.25 : 1;
    const Solution sol = solve(d1(y) == rate, on(0, k), y(0) == 0, y(k) == p, guess(k, 2),
                               given(p, 1.5 + 2 * past + slope * past * past / 2));
    CHECK_THAT(sol[sensitivity(d1(y)(k), p)], near(slope / (2 + slope * past), 1e-5));
  }
  const Solution on_jump = solve(d1(y) == where(x < 1, 1, 3), on(0, k), y(0) == 0, y(k) == p,
                                 given(p, 1 + 1e-6), guess(k, 2));
  CHECK(mentions(lack_of(on_jump, k), "beside a corner"));
  const Solution on_point = solve(d1(y) == exp(x), on(0, k), y(1) == std::exp(1), y(k) == p,
                                  given(p, std::exp(1 + 1e-8)), guess(k, 1.2));
  CHECK(mentions(lack_of(on_point, d1(y)(k)), "a fixed point"));
}

TEST_CASE("an infinite derivative, a lack of room and a stop each leave the solution solved") {
  CHECK(mentions(lack_of(solve(d2(y) == 1 + sqrt(p), clamped, given(p, 0)), y(0.5)), "not finite"));
  const auto waves = problem(d2(y) == r + p * sin(1000 * x), clamped, given(p, 0), given(r, 1));
  const Solution cramped = solve(waves, max_unknowns(200));
  CHECK(mentions(lack_of(cramped, y(0.5)), "no sensitivity to p"));
  CHECK_THAT(cramped[sensitivity(y(0.5), r)], near(-0.125));
  const Solution stopped =
      solve(waves, on_progress([](const Progress& now) { return now.panels < 8; }));
  CHECK(mentions(lack_of(stopped, y(0.5)), "stopped"));
}
