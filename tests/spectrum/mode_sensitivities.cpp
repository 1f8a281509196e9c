#include "sensitivity_support.hpp"

TEST_CASE("eigenvalues of an operator that is not self-adjoint have the right sensitivities") {
  const auto pairs = eigenpairs(-d2(y) + p * d1(y) + 2 * r * cos(2 * x) * y == k * y, on(0, pi),
                                y(0) == 0, y(pi) == 0, lowest(3), given(p, 1), given(r, 1));
  const std::array by_q{-1.206775889025, -0.1652413176685, 0.08174429560136};
  for (int n = 0; n < 3; ++n) {
    CHECK_THAT(pairs.at(n).mode[sensitivity(k, r)], near(by_q[n]));
    CHECK_THAT(pairs.at(n).mode[sensitivity(k, p)], near(0.5));
  }
}

TEST_CASE("complex eigenvalues have complex sensitivities") {
  // k = -p / 2 +- i sqrt(pi^2 - p^2 / 4)
  for (const auto& [value, mode] : eigenpairs(d2(y) == k * k * y + p * k * y, on(0, 1), y(0) == 0,
                                              y(1) == 0, lowest(2), given(p, 1))) {
    CHECK_THAT(mode[sensitivity(k, p)], near(-0.5));
    CHECK_THAT(mode.imaginary_part()[sensitivity(k, p)], near(-0.25 / value.imag()));
    CHECK(mentions(lack_of(mode, y), "complex mode"));
  }
  // k = pi^2 + (1 + i)^2 p^2 / 4 + p
  constexpr complex_unknown<"z"> z;
  const Solution mode = eigenpairs(-d2(z) + (1.0 + 1i) * p * d1(z) + p * z == k * z, on(0, 1),
                                   z(0) == 0, z(1) == 0, lowest(1), given(p, 3))
                            .at(0)
                            .mode;
  CHECK_THAT(mode[sensitivity(k, p)], near(1));
  CHECK_THAT(mode.imaginary_part()[sensitivity(k, p)], near(3));
}

TEST_CASE("a bound state and its mode follow a field, and a vanishing shift is zero") {
  // The ground state is exp(-(x + p / 2)^2 / 2), at 1 - p^2 / 4.
  const auto line =
      problem(on(-infinity, infinity), y(-infinity) == 0, y(infinity) == 0, leftmost(1));
  const Solution mode =
      eigenpairs(-d2(y) + (x * x + p * x) * y == k * y, line, given(p, 0)).at(0).mode;
  CHECK_THAT(mode[sensitivity(k, p)], near(0, 1e-12));
  CHECK(true_error(
            mode[sensitivity(y, p)], [](double at) { return -at / 2 * std::exp(-at * at / 2); }, -9,
            9) < 1e-7);
  const Solution reaching =
      eigenpairs(-d2(y) + (x * x + p * exp(0.9 * x * x)) * y == k * y, line, given(p, 0))
          .at(0)
          .mode;
  CHECK(mentions(lack_of(reaching, k), "has not faded"));
}

TEST_CASE("an eigenvalue follows the length, and panels are refined for a sharp perturbation") {
  const Solution mode = eigenpairs(-d2(y) + r * cos(40 * pi * x) * y + r * x * y == k * y, on(0, p),
                                   y(0) == 0, y(p) == 0, lowest(1), given(p, 2), given(r, 0))
                            .at(0)
                            .mode;
  CHECK_THAT(mode[sensitivity(k, p)], near(-pi * pi / 4));
  CHECK_THAT(mode[sensitivity(y(0.5), p)], near(-pi / 8 * std::cos(pi / 4)));
  CHECK_THAT(mode[sensitivity(k, r)], near(1));
}

TEST_CASE("a repeated eigenvalue has no sensitivity, even where the list holds it only once") {
  const auto pairs =
      eigenpairs(-d2(y) + p * (1 + cos(2 * x)) * y == k * y, on(0, 2 * pi), y(0) == y(2 * pi),
                 d1(y)(0) == d1(y)(2 * pi), lowest(2), given(p, 0));
  CHECK_THAT(pairs.at(0).mode[sensitivity(k, p)], near(1));
  CHECK(mentions(lack_of(pairs.at(1).mode, k), "repeated"));
  const auto ends = problem(on(0, 1), y(0) == 0, y(1) == 0, lowest(1));
  CHECK(mentions(
      lack_of(eigenpairs(d2(y) == k * k * y + p * k * y, ends, given(p, 2 * pi)).at(0).mode, k),
      "repeated"));
  CHECK(mentions(lack_of(eigenpairs(-d2(y) == k * y + p, ends, given(p, 0)).at(0).mode, k),
                 "not homogeneous"));
}
