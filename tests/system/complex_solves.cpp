#include "complex_support.hpp"

namespace {

constexpr complex_parameter<"c"> c;

/// d2(z) == -z * rate^2 has this solution with z(0) = 0 and z(1) = 1.
auto standing_wave(Complex rate) {
  return [rate](double at) { return std::sin(rate * at) / std::sin(rate); };
}

}  // namespace

// The values are from shooting and from Bessel functions.
TEST_CASE("slabs scatter, and a wire has a skin") {
  const Solution lossy = solve(d2(z) + 100 * (2 + 2 * x + 0.2i) * z == 0, on(0, 1),
                               d1(z)(0) + 10i * z(0) == 20i, d1(z)(1) == 10i * z(1));
  CHECK(lossy.report().path == Path::direct);
  CHECK(gap(lossy[z(0)], {0.726609510677, -0.0293650370684}) < 1e-8);
  CHECK(gap(lossy[z(1)], {-0.0207880055442, -0.50762727381}) < 1e-8);
  CHECK_THAT(lossy[norm(z(0) - 1)], near(0.0756046650542));

  const Solution kerr = solve(d2(z) + 25 * (2.25 + 0.2 * norm(z)) * z == 0, on(0, 1),
                              d1(z)(0) + 5i * z(0) == 10i, d1(z)(1) == 5i * z(1));
  CHECK(kerr.report().path == Path::ceres);
  CHECK(gap(kerr[z(0)], {0.594990149193, 0.023312153597}) < 1e-8);
  CHECK(gap(kerr[z(1)], {0.131532441052, 0.904501399222}) < 1e-8);

  const Solution skin = solve(d2(z) + d1(z) / x == 100i * z, on(0, 1), d1(z)(0) == 0, z(1) == 1);
  CHECK(gap(skin[z](0.9), {0.395122486521, -0.338417323798}) < 1e-8);
  CHECK(gap(skin[d1(z)(1)], {6.56240388881, 7.0812734174}) < 1e-8);
  CHECK_THAT(skin[abs(z)].max(), near(1));
}

TEST_CASE("a part that is zero, tiny or rounding costs nothing") {
  const Complex turn = std::polar(1.0, 0.7);
  const auto with_source = [&](Complex faint) {
    return solve(turn * d2(z) + turn * 400.0 * z == faint * turn * sin(3000 * x), on(0, 1),
                 z(0) == 0, z(1) == 1);
  };
  const Solution plain = solve(d2(y) + 400 * y == 0, on(0, 1), y(0) == 0, y(1) == 1);
  for (const Complex faint : {0i, 1e-9i}) {
    const Solution found = with_source(faint);
    CHECK(found.report().message.empty());
    CHECK(found.report().panels <= 2 * plain.report().panels);
    CHECK(complex_error(found[z], standing_wave(20), 0, 1) < 1e-8);
    CHECK(gap(found[integrate(z * z)], (0.5 - std::sin(40) / 80) / std::pow(std::sin(20), 2)) <
          1e-8);
    CHECK(gap(found[1 / (z + 3)](0.3), 1.0 / (standing_wave(20)(0.3) + 3.0)) < 1e-8);
    CHECK(std::abs(found[imag(conj(z) * d1(z))].integral()) < 1e-7);
  }
  // The imaginary part of each of these is all rounding.
  const auto one = exp(7i * x) * exp(-3i * x) * exp(-4i * x);
  const Solution noisy = solve(d2(z) + 400 * one * z == 0, on(0, 1), z(0) == 0,
                               integrate(one * z) == (1 - std::cos(20)) / 20 / std::sin(20));
  CHECK(noisy.report().panels <= 2 * plain.report().panels);
  CHECK(complex_error(noisy[z], standing_wave(20), 0, 1) < 1e-8);
  const Solution decaying =
      solve(turn * d2(z) == turn * z, on(0, infinity), z(0) == 1i, z(infinity) == 0);
  CHECK(gap(decaying[integrate(x * z)], 1i) < 1e-7);
  const Solution growing = solve(turn * d1(z) == 100.0 * turn * (1 + x) * z, on(0, 1), z(0) == 1);
  CHECK(gap(growing[z(1)], std::exp(150)) < 1e-7);
  CHECK(growing.report().panels <=
        2 * solve(d1(y) == 100 * (1 + x) * y, on(0, 1), y(0) == 1).report().panels);
}

TEST_CASE("the survey takes no rounding in one part of the data for a feature") {
  const auto calls_with = [](double wavenumber) {
    int calls = 0;
    const auto one = [&calls, wavenumber](double s) {
      ++calls;
      return std::polar(1.0, 7 * wavenumber * s) * std::polar(1.0, -3 * wavenumber * s) *
             std::polar(1.0, -4 * wavenumber * s);
    };
    solve(d2(z) + 400 * one * z == 0, on(0, 1), z(0) == 0, z(1) == 1);
    return calls;
  };
  CHECK(calls_with(1) == calls_with(0));
}

TEST_CASE("an unknown that a tiny part drives has digits of its own") {
  const double tiny = 1e-12;
  const Solution found =
      solve(d2(z) == -1600i * tiny * sin(40 * x), d1(y) == imag(z) / tiny, on(0, 1), z(0) == 1,
            z(1) == Complex(2, tiny * std::sin(40)), y(0) == 0);
  CHECK(true_error(
            found[y], [](double at) { return (1 - std::cos(40 * at)) / 40; }, 0, 1) < 1e-7);

  const Complex turn = std::polar(1.0, 0.7);
  const Solution lossless = solve(turn * d2(z) == -30.0 * turn * z, d1(y) == imag(z), on(0, 1),
                                  z(0) == 0, z(1) == 1, y(0) == 0);
  CHECK(std::abs(lossless[y(1)]) < 1e-13);
}

TEST_CASE("a query does not guess the side of a branch cut that rounding hides") {
  const Solution negative =
      solve(d2(z) + 3i * z == -2.0 - 3i * (1 + x * x), on(0, 1), z(0) == -1, z(1) == -2);
  CHECK_THROWS_AS(negative[arg(z)].integral(), std::domain_error);
  CHECK_THAT(solve(d1(z) == 1, on(0, 1), z(0) == -3)[arg(z)].integral(), near(pi));
  CHECK(gap(negative[log(-z)].integral(), std::log(2) - 2 + pi / 2) < 1e-8);
}

TEST_CASE("a Fourier transform reaches to infinity") {
  const Solution decay = solve(d1(y) == -y, on(0, infinity), y(0) == 1);
  int calls = 0;
  const auto wave = [&calls](double s) {
    ++calls;
    return std::polar(1.0, s);
  };
  CHECK(gap(decay[integrate(y * wave)], 0.5 + 0.5i) < 1e-7);
  CHECK(calls < 10'000'000);
}

TEST_CASE("real and complex unknowns and parameters mix") {
  // The field z = exp(2 i x) heats a rod.
  const Solution heated = solve(d2(y) == -norm(z), d1(z) == 1i * k * z, on(0, 1), y(0) == 0,
                                y(1) == 0, z(0) == 1, arg(z(1)) == 2);
  CHECK_THAT(heated(0.5), near(0.125));
  CHECK_THAT(heated[k], near(2));
  CHECK(gap(heated[z(0.5)], std::exp(1i)) < 1e-8);
  CHECK_THAT(heated.imaginary_part()[real(z)(0.5)], near(std::sin(1)));
  CHECK(heated.imaginary_part()[k] == 0);

  const Solution load = solve(d2(z) == c, on(0, 1), z(0) == 0, z(1) == 0, d1(z)(0) == 1.0 + 2i);
  CHECK(load.report().path == Path::direct);
  CHECK(gap(load[c], -2.0 - 4i) < 1e-12);

  // The third resonance of a string with a damper, where exp(2 i c) = 3.
  const Complex resonance(3 * pi, -std::log(3) / 2);
  const Solution leaky =
      solve(d2(z) + c * c * z == 0, on(0, 1), z(0) == 0, d1(z)(0) == 1, d1(z)(1) == 2i * c * z(1),
            guess(c, 9.3 - 0.5i), guess(z, sin(9.3 * x) / 9.3));
  CHECK(gap(leaky[c], resonance) < 1e-8);
}

TEST_CASE("conj couples a wave to its mirror image") {
  // The real part grows, and the imaginary part oscillates.
  const Solution found = solve(d2(z) == 9 * conj(z), on(0, 1), z(0) == 0, z(1) == 1.0 + 1i);
  CHECK(found.report().path == Path::direct);
  CHECK(complex_error(
            found[z],
            [](double at) {
              return Complex(std::sinh(3 * at) / std::sinh(3), std::sin(3 * at) / std::sin(3));
            },
            0, 1) < 1e-8);
}

TEST_CASE("complex problems take integrals and interfaces") {
  // Scattering by a slab, as an integral equation and by its closed form.
  const double outer = 3;
  const Complex index(1.5, 0.1);
  const Solution scattered =
      solve(z == exp(1i * outer * x) + 0.5i * outer * (index * index - 1.0) *
                                           fredholm(exp(1i * outer * abs(x - t)) * z(t)),
            on(0, 1));
  const Complex inner = outer * index;
  CHECK(gap(scattered[z(1)],
            1.0 / (std::cos(inner) - 0.5i * (index + 1.0 / index) * std::sin(inner))) < 1e-8);

  // An Abel kernel whose imaginary part is rounding.
  const auto one = exp(2i * x) * exp(-1i * t) * exp(1i * (t - 2 * x));
  const Solution abel =
      solve(z + volterra(one * z(t) / sqrt(x - t)) == 1i * (1 + 2 * sqrt(x)), on(0, 1));
  CHECK(gap(abel[z(0.7)], 1i) < 1e-8);

  // A lossy point scatterer lets 1 / (1 - strength / (2 i k)) through.
  const Complex strength(1, -2);
  const Solution point =
      solve(d2(z) + 4 * z == 0, on(-1, 1), d1(z)(-1) + 2i * z(-1) == 4i * std::exp(-2i),
            d1(z)(1) == 2i * z(1), left(z, 0) == right(z, 0),
            right(d1(z), 0) - left(d1(z), 0) == strength * left(z, 0));
  CHECK(gap(point[z(1)], std::exp(2i) / (1.0 - strength / 4i)) < 1e-8);
}

TEST_CASE("a flux with a complex factor picks the regular solution on an axis") {
  const auto flux = (1.0 + 2i) * x * x * d1(z);
  const Solution sphere =
      solve(d1(flux) == (1.0 + 2i) * 2i * x * x * z, on(0, 1), flux(0) == 0, z(1) == 1);
  CHECK(gap(sphere[z(0)], (1.0 + 1i) / std::sinh(1.0 + 1i)) < 1e-8);
}

TEST_CASE("a singular complex problem has its null space counted once") {
  const auto ring = problem(d2(z) - 2i * d1(z) + 3 * z == 0, on(0, 2 * pi), z(0) == z(2 * pi),
                            d1(z)(0) == d1(z)(2 * pi));
  CHECK(try_solve(ring).null_space().size() == 2);

  const Solution string = try_solve(d2(z) - 2i * d1(z) == 0, on(0, pi), z(0) == 0, z(pi) == 0);
  REQUIRE(string.status() == Status::infinitely_many);
  CHECK(mentions(string.report().message, "dimension 1;"));
  REQUIRE(string.null_space().size() == 1);
  CHECK(complex_error(
            string.null_space()[0][z],
            [](double at) { return std::exp(1i * (at - pi / 2)) * std::sin(at); }, 0, pi) < 1e-7);
  CHECK(try_solve(d2(z) - 2i * d1(z) == 0, on(0, pi), z(0) == 0, z(pi) == 1i).status() ==
        Status::no_solution);

  // Only real multiples of sin(x) and sin(2 x) i solve this.
  const Solution mirrored =
      try_solve(d2(z) + real(z) + 4i * imag(z) == 0, on(0, pi), z(0) == 0, z(pi) == 0);
  CHECK(mirrored.null_space().size() == 2);
  CHECK(mentions(mirrored.report().message, "over the real numbers"));
}

TEST_CASE("a complex leading coefficient hides no step and no pole") {
  // z = 1 + 1e-27 / (2 pole^2) leaves 1 only within a few 1e-12 of the centre.
  const Complex turn = std::polar(1.0, 0.7);
  const auto pole = x - 1e-12i;
  const Solution spike =
      solve(turn * pole * pole * pole * d1(z) == -1e-27 * turn, on(-1, 1.3), z(-1) == 1);
  CHECK(gap(spike[z(0)], 1 - 5e-4) < 1e-7);

  // The square of the slope is 2 c log(z) and a constant, so a solution must go round zero.
  for (const auto& [strength, accuracy] : {std::pair(-1.0, 1e-8), std::pair(0.1, 1e-4)}) {
    const Solution across =
        try_solve(z * d2(z) == strength * turn * turn, on(0, 1), z(0) == -turn, z(1) == 2.0 * turn,
                  guess(z, turn * (3 * x - 1)), tolerance(accuracy));
    CHECK((!across || across[norm(z)].min() > 1e-20));
  }
}

TEST_CASE("guesses, sweeps and searches work with complex unknowns") {
  const auto cubic = [](Complex rate) {
    return problem(d2(z) == 2.0 * rate * rate * z * z * z, on(0, 1), z(0) == 1,
                   z(1) == 1.0 / (1.0 + rate));
  };
  const auto exact = [](Complex rate) {
    return [rate](double at) { return 1.0 / (1.0 + rate * at); };
  };
  constexpr unknown<"z"> lossless;
  Solution last =
      solve(d2(lossless) == 2 * pow(lossless, 3), on(0, 1), lossless(0) == 1, lossless(1) == 0.5);
  for (int step = 1; step <= 10; ++step) {
    const Complex rate = std::polar(1.0, 0.25 * step);
    last = solve(cubic(rate), guess(last));
    CHECK(last.report().ceres_iterations == 0);
    CHECK(complex_error(last[z], exact(rate), 0, 1) < 1e-7);
  }
  const Complex rate = std::polar(1.0, 2.55);
  CHECK(complex_error(solve(cubic(rate), guess(z, last[z]))[z], exact(rate), 0, 1) < 1e-7);

  const Solution real_one = solve(cubic(1), guess(z, 1.0 + 0.1i * x));
  CHECK(real_one.report().message.empty());

  // No iteration reaches these from the real axis, or from the diagonal.
  const std::vector<Solution> roots = solve_all(d1(z) == 0, on(0, 1), z(0) * z(0) == -2i);
  REQUIRE(roots.size() == 2);
  CHECK(gap(roots[0][z(1)] * roots[1][z(1)], 2i) < 1e-7);
}

TEST_CASE("a nonlinear oscillator turns at its own rate") {
  const Solution found = solve(d1(z) == 1i * norm(z) * z, on(0, 50), z(0) == 2);
  CHECK(complex_error(
            found[z], [](double at) { return 2.0 * std::exp(4i * at); }, 0, 50) < 1e-7);
}

TEST_CASE("a ComplexFunction is a result and a coefficient") {
  const Solution wave = solve(d1(z) == 2i * z, on(0, 1), z(0) == 1);
  const ComplexFunction f = wave[z];
  CHECK(f(std::vector{0.25, 0.5})[1] == Complex(f.real()(0.5), f.imag()(0.5)));
  CHECK(gap(f.derivative()(0.5), 2i * std::exp(1i)) < 1e-8);
  CHECK(gap(f.integral(), (std::exp(2i) - 1.0) / 2i) < 1e-8);
  CHECK(gap(f.antiderivative()(0.5), (std::exp(1i) - 1.0) / 2i) < 1e-8);
  CHECK(gap(solve(d1(q) == conj(f) * d1(f) * q, on(0, 1), q(0) == 1)[q(1)], std::exp(2i)) < 1e-7);
  CHECK_THAT(wave[arg(z)](0.75), near(1.5));
  CHECK_THROWS_AS(f(2), std::domain_error);
  CHECK_THROWS_AS(ComplexFunction{}(0), std::logic_error);
  CHECK_THROWS_AS(ComplexFunction(f.real(), interpolate(x, on(0, 2))), std::invalid_argument);
}

TEST_CASE("mistakes with complex values that only a run can show get one sentence") {
  const Solution wave = solve(d1(z) == 2i * z, on(0, 1), z(0) == 1);
  CHECK(mentions(thrown<std::invalid_argument>([&] { wave(0.5); }), "write sol[z](x)"));
  CHECK(mentions(thrown<std::invalid_argument>([&] { wave(std::vector{0.5}); }), "is complex"));
  CHECK(mentions(thrown<std::invalid_argument>([&] { (void)(x * wave); }), "is complex"));
  CHECK(mentions(thrown<std::invalid_argument>([&] { wave[unknown<"z">{}]; }), "z is complex"));
  CHECK(mentions(thrown<std::invalid_argument>(
                     [] { solve(d2(z) == z, on(0, 1), z(0) == 0, z(1) == 1, uniform_grid{}); }),
                 "in a real unknown"));
  const Solution undefined =
      try_solve(d1(z) == z, d1(q) == sqrt(x - 2), on(0, 1), z(0) == 1, q(0) == 0);
  CHECK(mentions(undefined.report().message, "equation 2 "));
}
