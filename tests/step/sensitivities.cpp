// Given parameters and their sensitivities, in each kind of problem.
#include "cases/random_function.hpp"
#include "sensitivity_support.hpp"

namespace {
const auto fin = problem(d2(y) == p * y, on(0, 1), y(0) == 1, d1(y)(1) == 0);
}

TEST_CASE("a given parameter is a constant, and a fin's sensitivities are its closed form's") {
  STATIC_REQUIRE(!is_linear_v<decltype(fin)>);
  STATIC_REQUIRE(is_linear_v<decltype(problem(fin, given(p, 4)))>);
  const Solution sol = solve(given(p, 9), fin, given(p, 4));
  CHECK(sol.report().path == Path::direct);
  CHECK(sol[p] == 4);
  CHECK_THAT(sol[sensitivity(y(1), p)], near(-0.06406016986042));
  CHECK_THAT(sol[sensitivity(d1(y)(0), p)], near(-0.2763323074455));
  CHECK_THAT(sol[sensitivity(integrate(y), p)], near(-0.05142037064809));
  CHECK_THAT(sol[p * sensitivity(y(1), p) / y(1)], near(-std::tanh(2)));
  CHECK_THAT(sol[sensitivity(p * p * y(0), p)], near(8));
  CHECK_THAT(sol[sensitivity(x + p, p)](0.3), near(1));
  const auto exact = [](double at) {
    return ((1 - at) * std::sinh(2 - 2 * at) - std::tanh(2) * std::cosh(2 - 2 * at)) /
           std::cosh(2) / 4;
  };
  CHECK(true_error(sol[sensitivity(y, p)], exact, 0, 1) < 1e-8);
}

TEST_CASE("a solution on the uniform grid has sensitivities", "[with_fftw]") {
  const auto sol = solve(fin, given(p, 4), uniform_grid{});
  CHECK_THAT(sol[sensitivity(y(1), p)], near(-std::tanh(2) / std::cosh(2) / 4));
}

TEST_CASE("each of Bratu's solutions has its own sensitivities") {
  const auto bratu = problem(d2(y) + p * exp(y) == 0, on(0, 1), y(0) == 0, y(1) == 0, given(p, 1));
  const Solution upper = solve(bratu, guess(y, 4 * p * sin(pi * x)));
  CHECK_THAT(upper[sensitivity(y(0.5), p)], near(-1.584206074702));
  CHECK_THAT(upper[sensitivity(d1(y)(0), p)], near(-3.31446366808));
  CHECK_THAT(upper[sensitivity(integrate(y), p)], near(-0.8703441193049));
  CHECK_THAT(solve_all(bratu).at(1)[sensitivity(y(0.5), p)], near(-1.584206074702));
}

TEST_CASE("an unknown parameter follows a given one, and a function that does not stays put") {
  const Solution sol = solve(d2(y) + p * k * y == 0, on(0, 1), y(0) == 0, y(1) == 0, d1(y)(0) == 1,
                             guess(k, 5), guess(y, sin(pi * x) / 3), given(p, 2));
  CHECK_THAT(sol[sensitivity(k, p)], near(-pi * pi / 4));
  CHECK_THAT(sol[sensitivity(y(0.3), p)], near(0, 1e-12));
}

TEST_CASE("a given parameter may be an end, a point or a limit of integration") {
  const Solution sol =
      solve(d2(y) == y, on(0, p), y(0) == 1, (exp(x) * d1(y))(p) == 0, given(p, 2));
  CHECK(sol.report().path == Path::direct);
  const double sech = 1 / std::cosh(2);
  CHECK_THAT(sol[sensitivity(y(p), p)], near(-sech * std::tanh(2)));
  CHECK_THAT(sol[sensitivity(y(1), p)], near(-std::sinh(1) * sech * sech));
  CHECK_THAT(sol[sensitivity(integrate(y), p)], near(sech * sech));
  // y = c x, with c p^2 / 2 = 1 + r c.
  const Solution line =
      solve(d2(y) == 0, on(0, p), y(0) == 0, integrate(y) == 1 + y(r), given(p, 2), given(r, 0.5));
  CHECK_THAT(line[sensitivity(y(1), p)], near(-2 / 2.25));
  CHECK_THAT(line[sensitivity(y(1), r)], near(1 / 2.25));
  CHECK_THAT(line[sensitivity(integrate(y, r, p), r)], near(1.875 / 2.25 - 0.5 / 1.5));
}

TEST_CASE("a given parameter may stand in a kernel, and end its integral") {
  // y = 1 + r x c, with c = p^2 / 2 / (1 - r p^3 / 3).
  const auto tip = [](double length, double strength) {
    return 1 + strength * length * length / 2 / (1 - strength * std::pow(length, 3) / 3);
  };
  const Solution sol =
      solve(y == 1 + fredholm(r * x * t * y(t)), on(0, p), given(p, 1.2), given(r, 0.5));
  CHECK_THAT(sol[sensitivity(y(1), p)],
             near(difference([&](double v) { return tip(v, 0.5); }, 1.2)));
  CHECK_THAT(sol[sensitivity(y(1), r)],
             near(difference([&](double v) { return tip(1.2, v); }, 0.5)));
  // y = (p - exp((1 - p) x)) / (p - 1).
  const auto memory = fn([](double lag, auto rate) { return exp(-rate * lag); });
  const Solution fading =
      solve(y == 1 + volterra(memory(x - t, p + 0 * x) * y(t)), on(0, 1), given(p, 2));
  CHECK_THAT(fading[sensitivity(y(1), p)], near(2 / std::exp(1) - 1));
}

TEST_CASE("sensitivities pass through a jump of a flux's factor and a point source") {
  // The flux is c before the source and c + r after it, with c (0.5 / p + 0.5) + 0.25 r = 1.
  const Solution sol = solve(d1(where(x < 0.5, p, 1) * d1(y)) == r * dirac(x - 0.75), on(0, 1),
                             y(0) == 0, y(1) == 1, given(p, 3), given(r, 2));
  CHECK_THAT(sol[sensitivity(y(0.5), p)], near(-0.5 / 16));
  CHECK_THAT(sol[sensitivity(y(0.5), r)], near(-0.25 / 4));
}

TEST_CASE("an unknown end moves, and a function's sensitivity is at fixed x") {
  // y = sin(m x) / (m x), with m = sqrt(p).
  const Solution sol = solve(d2(y) + 2 * d1(y) / x + p * y == 0, on(0, k), y(0) == 1, d1(y)(0) == 0,
                             y(k) == 0, guess(k, 3), given(p, 1), tolerance(1e-11));
  CHECK_THAT(sol[sensitivity(k, p)], near(-pi / 2, 1e-10));
  CHECK_THAT(sol[sensitivity(y(2), p)], near((std::cos(2) - std::sin(2) / 2) / 2, 1e-10));
  CHECK_THAT(sol[sensitivity(d1(y)(2), p)],
             near((-std::sin(2) - std::cos(2) / 2 + std::sin(2) / 4) / 2));
  CHECK_THAT(sol[sensitivity(y(k), p)], near(0, 1e-10));
  CHECK_THAT(sol[sensitivity(integrate(1 + x * y), p)], near(-pi / 2 - 2));
  // y = 2 x - x^2 / 2 - p max(x - 1, 0), and the stretch has a kink at the source.
  const Solution bent = solve(d2(y) == -1 - p * dirac(x - 1), on(0, k), y(0) == 0, d1(y)(0) == 2,
                              y(k) == 0, guess(k, 3), given(p, 2));
  CHECK_THAT(bent[sensitivity(k, p)], near(-0.5));
  CHECK_THAT(bent[sensitivity(y(1.5), p)], near(-0.5));
  const Solution both = solve(d2(y) == -1, on(p, k), y(p) == 0, d1(y)(p) == r, y(k) == 0,
                              guess(k, 3), given(p, 1), given(r, 1));
  CHECK_THAT(both[sensitivity(k, r)], near(2));
  CHECK(mentions(lack_of(both, k), "beside an unknown end"));
}

TEST_CASE("an unknown end's sensitivity is right beside a narrow feature of the data") {
  // y(k) = 2 k + (k - 0.5) - 0.5, but for exponentially small terms.
  const Solution sol = solve(d1(y) == 2 + tanh((x - 0.5) / 1e-4), on(0, k), y(0) == 0, y(k) == p,
                             guess(k, 1), given(p, 2.3));
  CHECK_THAT(sol[sensitivity(k, p)], near(1.0 / 3));
}

TEST_CASE("complex unknowns and complex given parameters have sensitivities") {
  constexpr complex_unknown<"z"> z;
  constexpr complex_parameter<"c"> c;
  const std::complex<double> rate(1, 2);
  const Solution sol = solve(d1(z) == c * z, on(0, 1), z(0) == p, given(c, rate), given(p, 3));
  CHECK(sol[c] == rate);
  CHECK(std::abs(sol[sensitivity(z(1), p)] - std::exp(rate)) < 1e-8);
  CHECK(std::abs(sol[sensitivity(z, imag(c))](1) - 3i * std::exp(rate)) < 1e-8);
  CHECK_THAT(sol[sensitivity(abs(z(1)), real(c))], near(3 * std::exp(1)));
  CHECK_THAT(sol.imaginary_part()[real(sensitivity(z(1), p))], near(std::exp(rate).imag()));
}

TEST_CASE("the elements of an array have sensitivities") {
  // c[i] = (p x)^i / i!
  const unknown_array<"c"> c(5);
  const Solution sol =
      solve(d1(c[0]) == 0, c[0](0) == 1, on(0, 1), given(p, 2), for_all(1, 5, [&](int i) {
              return problem(d1(c[i]) == sum_over(0, 2, [&](int) { return p / 2 * c[i - 1]; }),
                             c[i](0) == 0);
            }));
  CHECK_THAT(sol[sensitivity(c[4](1), p)], near(8.0 / 6));
  CHECK_THAT(sol[sensitivity(sum_over(0, 3, [&](int i) { return c[i]; }), p)](1), near(3));
}

TEST_CASE("on a branch the varied parameter is held, and a fold has no sensitivity") {
  // p y solves Bratu's problem at p k.
  const Branch branch =
      follow_branch(d2(y) + k * exp(p * y) == 0, on(0, 1), y(0) == 0, y(1) == 0, vary(k, 0, 4),
                    until(y(0.5) == 5 * p), record_at(1), given(p, 1));
  CHECK_THAT(branch.at(1).at(1)[sensitivity(p * y(0.5), p)], near(-1.584206074702));
  CHECK(mentions(lack_of(branch.folds().at(0), y(0.5)), "at a fold there is none"));
}

TEST_CASE("random problems' sensitivities agree with differences of their solutions") {
  manufactured::Random random(18);
  for (int trial = 0; trial < 40; ++trial) {
    const std::array values{random.between(0.5, 20), random.between(-1, 1)};
    const double drift = random.between(-3, 3);
    const auto solved = [drift](double first, double second, double accuracy) {
      return solve(d2(y) + drift * sin(r * x) * d1(y) == p * sinh(y) + r * u, d1(u) == y - u / p,
                   on(0, 1), y(0) == cos(r), d1(y)(1) == -p * y(1), integrate(u) == r,
                   given(p, first), given(r, second), tolerance(accuracy));
    };
    const auto wanted = integrate(y * y) + p * u(0.3);
    const Solution sol = solved(values[0], values[1], 1e-8);
    INFO("trial " << trial);
    const auto by_p = [&](double value) { return solved(value, values[1], 1e-12)[wanted]; };
    const auto by_q = [&](double value) { return solved(values[0], value, 1e-12)[wanted]; };
    CHECK_THAT(sol[sensitivity(wanted, p)] - difference(by_p, values[0]), near(0, 1e-7));
    CHECK_THAT(sol[sensitivity(wanted, r)] - difference(by_q, values[1]), near(0, 1e-7));
  }
}

TEST_CASE("a wrong use of given is named") {
  const auto message = [](const auto&... more) {
    return thrown<std::invalid_argument>([&] { (void)try_solve(fin, more...); });
  };
  CHECK(mentions(message(given(p, std::nan(""))), "given(p, ...) needs a finite value"));
  CHECK(mentions(message(given(p, 1), given(r, 1)), "given(r, ...) names a parameter that is not"));
  CHECK(mentions(message(given(p, 1), guess(p, 2)), "has its value from given"));
  const Solution sol = solve(fin, given(p, 1));
  CHECK(mentions(thrown<std::invalid_argument>([&] { (void)sol[sensitivity(y, r)]; }),
                 "given(r, ...)"));
  CHECK(mentions(thrown<std::invalid_argument>([&] { (void)sol[sensitivity(u, p)]; }), "named u"));
}
