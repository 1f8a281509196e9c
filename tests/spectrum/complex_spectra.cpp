#include "complex_support.hpp"

namespace {

using Spectrum = std::vector<Complex>;

void check_spectrum(const std::vector<Eigenpair>& pairs, const Spectrum& expected) {
  REQUIRE(pairs.size() == expected.size());
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    INFO("eigenvalue " << i << " is " << pairs[i].value << ", and should be " << expected[i]);
    CHECK(gap(pairs[i].value, expected[i]) < 1e-8);
  }
}

auto held_at(double from, double to) { return problem(on(from, to), z(from) == 0, z(to) == 0); }

}  // namespace

// The first is Orszag's (1971).
TEST_CASE("plane Poiseuille flow is unstable at a Reynolds number of 10,000") {
  check_spectrum(eigenpairs((d4(z) - 2 * d2(z) + z) / 1e4i == (1 - x * x - k) * (d2(z) - z) + 2 * z,
                            held_at(-1, 1), d1(z)(-1) == 0, d1(z)(1) == 0, nearest(0.24, 2)),
                 {{0.23752648882, 0.00373967062298}, {0.277204343809, -0.050898727257}});
}

TEST_CASE("a complex oscillator has no conjugate twins, and complex modes") {
  const Complex root = std::sqrt(1i);
  const auto oscillator = problem(-d2(z) + 1i * x * x * z == k * z, held_at(-infinity, infinity));
  const std::vector<Eigenpair> pairs = eigenpairs(oscillator, lowest(5));
  check_spectrum(pairs, {root, 3.0 * root, 5.0 * root, 7.0 * root, 9.0 * root});
  const Solution& ground = pairs[0].mode;
  CHECK(ground.status() == Status::solved);
  CHECK(complex_error(
            ground[z], [=](double at) { return std::exp(-root * at * at / 2.0); }, -8, 8) < 1e-7);
  CHECK_THAT(ground.imaginary_part()[k], near(root.imag()));
  CHECK(mentions(thrown<std::invalid_argument>([&] { ground[k * z]; }), "only for its real part"));
  // The twins would lie at the shift.
  check_spectrum(eigenpairs(oscillator, nearest(3.0 * std::conj(root), 2)), {root, 3.0 * root});
  check_spectrum(eigenpairs(oscillator, leftmost(2)), {root, 3.0 * root});
}

TEST_CASE("the eigenvalue may enter a complex condition, as a polynomial") {
  // exp(2 i k) = (a + 1) / (a - 1)
  const Complex a(2, 1);
  const Complex first = std::log((a + 1.0) / (a - 1.0)) / 2i;
  check_spectrum(eigenpairs(d2(z) + k * k * z == 0, on(0, 1), z(0) == 0,
                            d1(z)(1) == 1i * a * k * z(1), nearest(7.0 - 1i, 3)),
                 {first + 2 * pi, first + 3 * pi, first + pi});
}

TEST_CASE("a Hermitian problem has real eigenvalues, and repeated ones keep their modes") {
  const auto bloch = [](double phase) {
    const Complex turn = std::polar(1.0, phase);
    return problem(-d2(z) == k * z, on(0, 1), z(1) == turn * z(0), d1(z)(1) == turn * d1(z)(0));
  };
  const auto level = [](double wavenumber) { return Complex(wavenumber * wavenumber); };
  const std::vector<Eigenpair> bands = eigenpairs(bloch(1), leftmost(3));
  check_spectrum(bands, {level(1), level(2 * pi - 1), level(2 * pi + 1)});
  CHECK(bands[2].value.imag() == 0);
  CHECK(eigenpairs(bloch(1e-4), lowest(3)).size() == 3);
  CHECK_THAT(bands[1].mode[abs(z)](0.3), near(1));
  const std::vector<Eigenpair> edge = eigenpairs(bloch(pi), lowest(3));
  check_spectrum(edge, {level(pi), level(pi), level(3 * pi)});
  CHECK(std::abs(edge[0].mode[integrate(conj(z) * edge[1].mode[z])]) < 1e-7);
}

TEST_CASE("complex eigenproblems take systems, kernels and point values") {
  // The difference of the two is a string of its own, and so is the sum.
  check_spectrum(eigenpairs(-d2(z) + 2i * q == k * z, -d2(q) + 2i * z + 1i * q == k * q + 1i * q,
                            held_at(0, pi), q(0) == 0, q(pi) == 0, nearest(1.0 - 1i, 3)),
                 {1.0 - 2i, 1.0 + 2i, 4.0 - 2i});
  check_spectrum(eigenpairs(-d2(z) + 2i / pi * sin(x) * fredholm(sin(t) * z(t)) == k * z,
                            held_at(0, pi), nearest(2i, 2)),
                 {1.0 + 1i, 4});
  check_spectrum(
      eigenpairs(-d2(z) == k * (z + (1.0 + 1i) * 2.0 / pi * sin(x) * integrate(sin(x) * z)),
                 held_at(0, pi), nearest(-1i, 2)),
      {1.0 / (2.0 + 1i), 4});
}

TEST_CASE("eigenvalues close to an exceptional point stay apart") {
  for (const double beyond : {0.0, 1e-7, 1e-9, 1e-11}) {
    const double gain = 1 + beyond;
    const double split = std::sqrt((gain - 1) * (gain + 1));
    check_spectrum(
        eigenpairs(-d2(z) + 1i * gain * z + q == k * z, -d2(q) - 1i * gain * q + z == k * q,
                   held_at(0, 1), q(0) == 0, q(1) == 0, nearest(5i, 2)),
        {{pi * pi, split}, {pi * pi, -split}});
  }
}

TEST_CASE("leftmost looks below the real axis too") {
  // A kernel moves the sixth mode far down and to the left.
  const Complex moved(-5, -3000);
  check_spectrum(
      eigenpairs(
          -d2(z) + (moved - 36.0) * 2.0 / pi * sin(6 * x) * integrate(sin(6 * x) * z) == k * z,
          held_at(0, pi), leftmost(2)),
      {moved, 1});
}

TEST_CASE("a branch beside the imaginary axis hides no mode to its left") {
  // The string's own modes lie along the stiffness. The end holds one more, exp(-rate x).
  const Complex stiffness = std::polar(1.0, 1.4);
  for (const double size : {100.0, 130.0}) {
    const Complex rate = std::polar(size, -1.36);
    check_spectrum(eigenpairs(-stiffness * d2(z) == k * z, on(0, 1), d1(z)(0) == -rate * z(0),
                              z(1) == 0, leftmost(1)),
                   {-stiffness * rate * rate});
  }
}

TEST_CASE("bound states stand clear of a continuum off the real axis") {
  // Poschl-Teller wells have the levels -(s - n)^2, as long as s - n has a positive real part.
  const Complex s(1.9, 0.4);
  for (const Complex floor : {0i, 3i}) {
    const EigenpairList list =
        try_eigenpairs(-d2(z) + (floor - s * (s + 1.0) / pow(cosh(x), 2)) * z == k * z,
                       held_at(-infinity, infinity), nearest(floor - 6.0 - 2i, 4));
    check_spectrum(list.pairs, {floor - s * s, floor - (s - 1.0) * (s - 1.0)});
    CHECK(mentions(list.report.message, "stops at a continuum"));
  }
}
