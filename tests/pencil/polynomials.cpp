// Eigenvalues that enter as a polynomial, and complex shifts.
#include "spectrum/spectra.hpp"

using namespace std::complex_literals;

TEST_CASE("a damped string has the eigenvalues of an independent collocation") {
  check_values(
      eigenpairs(d2(y) == (k * k + 20 * x * x * k) * y, fixed_ends(0, 1), nearest(-3.0 + 9i, 3)),
      {-3.02838766228 + 8.58055087251i, -3.13463006958 + 11.864907591i,
       -2.36489575988 + 5.15692132163i});
}

TEST_CASE("conjugate eigenvalues come in exact pairs, at any index") {
  const auto string = problem(d2(y) == (k * k + 2 * k) * y, fixed_ends(0, pi));
  const auto root = [](double n) { return -1.0 + 1i * std::sqrt(n * n - 1); };
  check_values(eigenpairs(string, nearest(300.2i, 2)), {root(300), root(301)});
  // The first mode is critically damped.
  const auto pairs = eigenpairs(string, lowest(4));
  check_values(pairs, {-1, -1, root(2), std::conj(root(2))});
  CHECK(pairs[3].value == std::conj(pairs[2].value));
  CHECK_THAT(pairs[1].mode(1), near(std::sin(1), 1e-6));
}

TEST_CASE("a defective eigenvalue of a system has an accurate mode") {
  const auto pairs = eigenpairs(-d2(u) + v == k * u, -d2(v) == k * v, on(0, pi), u(0) == 0,
                                u(pi) == 0, v(0) == 0, v(pi) == 0, lowest(2));
  check_values(pairs, {1, 1});
  CHECK(pairs[0].mode.status() == Status::solved);
  CHECK_THAT(pairs[0].mode[u(1)], near(std::sin(1)));
}

TEST_CASE("the eigenvalue may enter a condition as a polynomial") {
  // A mass and a dashpot at the end. The mode is sinh(k x).
  const auto pairs = eigenpairs(d2(y) == k * k * y, on(0, 1), y(0) == 0,
                                d1(y)(1) + (k * k + 0.5 * k) * y(1) == 0, nearest(1i, 2));
  REQUIRE(pairs.size() == 2);
  for (const auto& [value, mode] : pairs) {
    CHECK(std::abs(std::cosh(value) + (value + 0.5) * std::sinh(value)) < 1e-8);
    const auto at = [&mode = mode](double place) {
      return mode(place) + 1i * mode.imaginary_part()(place);
    };
    CHECK(std::abs(at(0.3) / at(1) - std::sinh(0.3 * value) / std::sinh(value)) < 1e-8);
  }
}

TEST_CASE("a quartic needs no particular unit") {
  for (const double length : {1e-6, 1e6}) {
    const double unit = pi / length;
    check_values(eigenpairs(d4(y) == k * k * k * k * y, hinged_ends(length),
                            nearest(unit * (1.1 + 0.1i), 4)),
                 {unit, 2 * unit, unit * 1i, -unit * 1i});
  }
}

TEST_CASE("a complex shift works with integrals, point values and interfaces") {
  // On a ring, cos(x) is the kernel's only mode, and the others have no mean.
  const auto ring = problem(on(0, 2 * pi), y(0) == y(2 * pi));
  check_values(eigenpairs(d1(y) + fredholm(cos(x - t) * y(t)) + integrate(k * y) == k * y, ring,
                          nearest(2.0 + 1.2i, 2)),
               {pi + 1i, 2i});
  // Each lap doubles y.
  check_values(eigenpairs(d1(y) == k * y, ring, right(y, 1) == 2 * left(y, 1), nearest(5.1i, 1)),
               {5i - std::log(2) / (2 * pi)});
}

TEST_CASE("a polynomial works on an infinite interval") {
  check_values(
      eigenpairs(-d2(y) + x * x * y == k * k * y, fixed_ends(-infinity, infinity), nearest(1.1, 3)),
      {1, std::sqrt(3), std::sqrt(5)});
}

TEST_CASE("the overdamped modes of a viscous string pile up") {
  CHECK(mentions(thrown<SolveError>([] {
                   (void)eigenpairs(d2(y) + 0.1 * k * d2(y) == k * k * y, fixed_ends(0, pi),
                                    nearest(-10, 3));
                 }),
                 "pile up"));
}
