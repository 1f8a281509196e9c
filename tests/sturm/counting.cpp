// Sturm-Liouville problems, whose eigenvalues are counted by the zeros of their modes.
#include "spectrum/spectra.hpp"

TEST_CASE("an eigenvalue of any index is found") {
  check_values(eigenpairs(schroedinger(x * x, -infinity, infinity), nearest(701.3, 1)), {701});
  const auto string = problem(-d2(y) == k * y, fixed_ends(0, pi));
  const auto high = eigenpairs(string, nearest(1002300, 1));
  check_values(high, {1001 * 1001});
  CHECK(high[0].mode[y].roots().size() == 1002);
  check_values(eigenpairs(string, nearest(1e8, 1)), {1e8});
  check_values(eigenpairs(string, nearest(-1e300, 2)), {1, 4});
  check_values(eigenpairs(schroedinger(-2 / x, 0, infinity), nearest(-1e-4, 3)),
               {-1e-4, -1.0 / (101 * 101), -1.0 / (99 * 99)});
}

TEST_CASE("a long list has no gap") {
  check_values(eigenpairs(schroedinger(x * x, -infinity, infinity), lowest(100)),
               values_of(0, 100, [](double n) { return 2 * n + 1; }));
  const auto morse = schroedinger(8000 * (exp(-3 * x) - 2 * exp(-1.5 * x)), -infinity, infinity);
  const EigenpairList list = try_eigenpairs(morse, nearest(-8000, 61));
  check_values(list.pairs, values_of(0, 60, [](double n) {
                 return -std::pow(std::sqrt(8000.0) - 1.5 * (n + 0.5), 2);
               }));
  CHECK(list.report.status == Status::no_solution);
  CHECK(mentions(list.report.message, "only 60 eigenvalues; from 0 on"));
}

TEST_CASE("a steep wall on a half-line holds its states") {
  const auto lennard_jones = 1600 * (pow(x, -12) - 2 * pow(x, -6));
  const Values levels{-1370.40056504, -977.746486236, -665.434833365, -425.741041837,
                      -250.355710387};
  check_values(eigenpairs(schroedinger(lennard_jones, 0, infinity), nearest(-1600, 5)), levels);
  check_values(eigenpairs(schroedinger_system(lennard_jones, 0, infinity), nearest(-1600, 5)),
               levels);
  // The mode is x^1.5 exp(-x^2 / 2 - 3 / (16 x^2)).
  check_values(eigenpairs(schroedinger(x * x + 9.0 / 64 * pow(x, -6), 0, infinity), leftmost(1)),
               {4});
}

TEST_CASE("an end that converges like a logarithm is refused, and a slow power is not") {
  for (const double accuracy : {1e-8, 1e-4}) {
    const auto list =
        try_eigenpairs(schroedinger(-0.25 / (x * x), 0, 1), lowest(5), tolerance(accuracy));
    CHECK(list.pairs.empty());
    CHECK(list.report.status == Status::inaccurate);
    CHECK(mentions(list.report.message, "logarithm"));
  }
  // The squares of the first zeros of the Bessel functions of order 0 and 1/4.
  const auto rough =
      try_eigenpairs(schroedinger(-0.25 / (x * x), 0, 1), lowest(1), tolerance(1e-2));
  check_values(rough.pairs, {5.78318596295}, rough.report.error_estimate * 1.1);
  check_values(eigenpairs(schroedinger(-0.1875 / (x * x), 0, 1), lowest(1)),
               {std::pow(2.78088772399498, 2)});
}

TEST_CASE("singular ends away from zero give what double precision has room for") {
  const auto root = sqrt(1 - x * x);
  check_values(eigenpairs(-d1(root * d1(y)) == k * y / root, fixed_ends(-1, 1), lowest(4)),
               {1, 4, 9, 16}, 1e-7);
}

TEST_CASE("states that a condition binds are counted") {
  check_values(eigenpairs(-d2(y) == k * y, on(0, infinity), d1(y)(0) + 2 * y(0) == 0,
                          y(infinity) == 0, lowest(3)),
               {-4});
  check_values(
      eigenpairs(-d2(y) == k * y, fixed_ends(-infinity, infinity), left(y, 5) == right(y, 5),
                 right(d1(y), 5) - left(d1(y), 5) == -6 * left(y, 5), leftmost(3)),
      {-9});
}

TEST_CASE("a state just below the edge is counted, and a resonance on it is not") {
  const auto well = [](double strength) {
    return schroedinger(-strength * (strength + 1) / pow(cosh(x), 2), -infinity, infinity);
  };
  check_values(eigenpairs(well(2.001), lowest(1)), {-1e-6});
  check_values(eigenpairs(well(2), lowest(1)), {-1});
}

TEST_CASE("a narrow second well is seen between the first slices") {
  // Each is harmonic, apart from a part in 1e4.
  const auto wells = schroedinger(1e8 * pow(x * x - 1, 2) * (1 + 0.1 * x), -2.3, 3);
  check_values(eigenpairs(wells, leftmost(2)), {2e4 * std::sqrt(0.9), 2e4 * std::sqrt(1.1)}, 1e-4);
}

TEST_CASE("a well far out is counted, even on a slope or in very large units") {
  // By spectral elements, and by finite differences.
  const auto wells = 0.05 * x * x - 10 * exp(-pow(x - 4, 2)) - 48 * exp(-pow(x + 23, 2));
  check_values(eigenpairs(schroedinger(wells, -infinity, infinity), leftmost(2)),
               {-15.02950606, -6.41187858});
  const auto three = 0.05 * x * x - 14 * exp(-4 * pow(x + 5, 2)) - 41 * exp(-pow(x + 23, 2)) -
                     16 * exp(-9 * pow(x - 18, 2));
  check_values(eigenpairs(schroedinger(three, -infinity, infinity), leftmost(1)), {-8.56115626});
  const auto sunken = x * x - 362.25 * exp(-pow(x + 18.5, 2));
  check_values(eigenpairs(schroedinger(sunken, -infinity, infinity), leftmost(1)), {-2.33889126});
  // The oscillator's own levels are odd, and one of the well's lies between two of them.
  const auto ledge = x * x - 630 * exp(-pow(x - 30, 2));
  const auto whole = eigenpairs(schroedinger(ledge, -infinity, infinity), nearest(293.1, 2));
  REQUIRE(whole.size() == 2);
  CHECK_THAT(whole[0].value.real(), near(293));
  CHECK(whole[1].mode(30) > 0.9);
  check_values(eigenpairs(schroedinger((x - 1e6) * (x - 1e6), -infinity, infinity), leftmost(2)),
               {1, 3});
  check_values(eigenpairs(schroedinger(-2e-20 / x, 0, infinity), leftmost(2)), {-1e-40, -0.25e-40});
}

TEST_CASE("a finite interval may be far longer than the modes") {
  check_values(eigenpairs(schroedinger(-2 / x, 0, 1e9), leftmost(2)), {-1, -0.25});
  check_values(eigenpairs(schroedinger(x * x, -1e9, 1e9), leftmost(2)), {1, 3});
}

TEST_CASE("the count starts right at a singular end") {
  // The first zero of the Bessel function of order 1.
  check_values(
      eigenpairs(-d2(y) - 3 / x * d1(y) == k * y, on(0, 1), d1(y)(0) == 0, y(1) == 0, leftmost(1)),
      {std::pow(3.83170597020751, 2)});
  const auto flux = (1 - x * x) * d1(y);
  check_values(
      eigenpairs(-d1(flux) == k * y, on(-1, 1), flux(-1) == 0, flux(1) == 0, nearest(999'100, 1)),
      {999 * 1000});
}

TEST_CASE("a pole inside the interval, which leaves the eigenvalues open, is refused") {
  const auto list = try_eigenpairs(schroedinger(1 / x, -1, 2), breakpoints(0), leftmost(1));
  CHECK(list.pairs.empty());
  CHECK(list.report.status == Status::inaccurate);
}

TEST_CASE("a mode is zero far out, and so can be the source of another problem") {
  const auto ends = problem(on(-infinity, infinity), d1(y)(-infinity) == 0, d1(y)(infinity) == 0);
  const Function ground = eigenpairs(-d2(y) + x * x * y == k * y, ends, leftmost(1)).at(0).mode[y];
  CHECK(ground(1e3) == 0);
  CHECK_THAT(solve(-d2(y) + y == (2 - x * x) * ground, ends, tolerance(1e-6))(0), near(1, 1e-6));
}

TEST_CASE("strong convection costs no eigenvalue") {
  check_values(eigenpairs(-d2(y) + 200 * d1(y) == k * y, fixed_ends(0, 1), lowest(3)),
               values_of(1, 4, [](double n) { return n * n * pi * pi + 1e4; }));
}

TEST_CASE("a loose tolerance neither repeats a state nor adds a box mode") {
  check_values(
      eigenpairs(schroedinger(1 - 1 / (15 * x), 0, infinity), nearest(0.9, 2), tolerance(0.1)),
      {1 - 1 / 900.0, 1 - 1 / 3600.0}, 1e-5);
  CHECK(eigenpairs(-d2(y) + 1000 * y == k * y, on(0, infinity), d1(y)(0) == 0, y(infinity) == 0,
                   lowest(3), tolerance(1e-3))
            .empty());
}

TEST_CASE("the error estimate of a mode covers its mixing in a cluster") {
  // Coffey and Evans's problem, with the eigenvalues that Ledoux gives. Mode n has the parity of n.
  const auto list = try_eigenpairs(
      schroedinger(900 * pow(sin(2 * x), 2) - 60 * cos(2 * x), -pi / 2, pi / 2), leftmost(6));
  check_values(
      list.pairs,
      {0, 117.946307662069, 231.664929237127, 231.664929312961, 231.664929388795, 340.888299809613},
      1e-12);
  CHECK(list.report.status == Status::solved);
  CHECK(list.report.error_estimate < 1e-8);
  for (int n = 0; n < 6; ++n) {
    const Solution& mode = list.pairs[n].mode;
    const double parity = n % 2 == 0 ? 1 : -1;
    const auto proper_part = [&](double at) { return (mode(at) + parity * mode(-at)) / 2; };
    CHECK(true_error(std::cref(mode), proper_part, -pi / 2, pi / 2) <=
          mode.report().error_estimate);
    CHECK((mode.status() == Status::inaccurate) == (n >= 2 && n <= 4));
  }
}

TEST_CASE("modes that rounding cannot part are not called solved") {
  const auto pairs =
      eigenpairs(schroedinger(1e4 * pow(x * x - 1, 2), -infinity, infinity), leftmost(2));
  REQUIRE(pairs.size() == 2);
  CHECK(pairs[0].mode.status() == Status::inaccurate);
  CHECK(pairs[0].mode.report().error_estimate >= 1);
  CHECK_THAT(pairs[0].mode[integrate(y * pairs[1].mode[y])], near(0));
}

TEST_CASE("the error estimate of a mode covers its tail and its singular end") {
  for (const double accuracy : {1e-4, 1e-10}) {
    const Solution ground =
        eigenpairs(schroedinger(x * x, -infinity, infinity), leftmost(1), tolerance(accuracy))
            .at(0)
            .mode;
    CHECK(true_error(
              std::cref(ground), [](double at) { return std::exp(-at * at / 2); }, -10, 10) <=
          ground.report().error_estimate);
    CHECK(ground.report().error_estimate <= accuracy);
    // x^0.6 exp(-x^2 / 2) peaks at the root of 0.6.
    const Solution rough = eigenpairs(schroedinger(x * x - 0.24 / (x * x), 0, infinity),
                                      leftmost(1), tolerance(accuracy))
                               .at(0)
                               .mode;
    const auto exact = [](double at) {
      return std::pow(at * at / 0.6, 0.3) * std::exp(0.3 - at * at / 2);
    };
    CHECK(true_error(std::cref(rough), exact, 0, 10) <= rough.report().error_estimate);
  }
}
