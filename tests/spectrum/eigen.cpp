#include "spectrum/spectra.hpp"

TEST_CASE("string") {
  constexpr parameter<"lambda"> lambda;
  check_values(eigenpairs(-d2(y) == lambda * y, on(0, pi), y(0) == 0, y(pi) == 0, lowest(5)),
               {1, 4, 9, 16, 25});
}

TEST_CASE("oscillator") {
  constexpr parameter<"lambda"> lambda;
  check_values(eigenpairs(-d2(y) + x * x * y == lambda * y, on(-infinity, infinity),
                          y(-infinity) == 0, y(infinity) == 0, lowest(4)),
               {1, 3, 5, 7});
}

TEST_CASE("drum") {
  constexpr parameter<"lambda"> lambda;
  check_values(
      eigenpairs(-d1(x * d1(y)) == lambda * x * y, on(0, 1), d1(y)(0) == 0, y(1) == 0, lowest(3)),
      {5.7831859629468, 30.471262343662, 74.887006790695});
}

TEST_CASE("no spectrum") {
  constexpr parameter<"lambda"> lambda;
  check_values(eigenpairs(d2(y) == lambda * y, on(-1, 1), y(-1) == 0, d1(y)(-1) == 0, lowest(6)),
               {});
}

TEST_CASE("repeated and zero eigenvalues come with orthogonal modes") {
  const auto ring = eigenpairs(-d2(y) == k * y, on(0, 2 * pi), y(0) == y(2 * pi),
                               d1(y)(0) == d1(y)(2 * pi), lowest(5));
  check_values(ring, {0, 1, 1, 4, 4});
  CHECK_THAT(ring[1].mode[integrate(y * ring[2].mode[y])], near(0));
  CHECK_THAT(ring[3].mode[y].max(), near(1));
  CHECK_THAT(ring[3].mode[d2(y) + k * y](1), near(0, 1e-7));
}

TEST_CASE("fourth-order and generalised problems") {
  const auto clamped = problem(on(0, 1), y(0) == 0, d1(y)(0) == 0, y(1) == 0, d1(y)(1) == 0);
  check_values(eigenpairs(d4(y) == k * y, clamped, lowest(2)),
               {std::pow(4.730040744862704, 4), std::pow(7.853204624095838, 4)});
  check_values(eigenpairs(d4(y) == -k * d2(y), clamped, lowest(1)), {4 * pi * pi});
  check_values(eigenpairs(d2(y) == 0, on(0, 1), y(0) == 0, d1(y)(1) == 2 * k * y(1), lowest(3)),
               {0.5});
}

TEST_CASE("nearest orders by distance, even from a shift that is an eigenvalue") {
  check_values(eigenpairs(-d2(y) == k * y, on(0, pi), y(0) == 0, y(pi) == 0, nearest(900, 3)),
               {900, 841, 961});
}

TEST_CASE("a complex eigenvalue's mode has a real and an imaginary part") {
  const auto pairs =
      eigenpairs(d1(y) == k * y, on(0, 2 * pi), y(0) == y(2 * pi), nearest({0, 2.1}, 1));
  REQUIRE(pairs.size() == 1);
  const auto& [value, mode] = pairs[0];
  CHECK(std::abs(value - std::complex(0.0, 2.0)) < 1e-8);
  CHECK_THAT(mode[d1(y)(1)] + 2 * mode.imaginary_part()(1), near(0));
  CHECK_THAT(std::hypot(mode(1), mode.imaginary_part()(1)), near(1));
}

TEST_CASE("a well gives its bound states and none of the continuum") {
  check_values(eigenpairs(-d2(y) - 6 * y / pow(cosh(x), 2) == k * y, on(-infinity, infinity),
                          y(-infinity) == 0, y(infinity) == 0, lowest(4)),
               {-1, -4});
}

TEST_CASE("a problem that is not homogeneous is refused") {
  CHECK(mentions(thrown<std::invalid_argument>([] {
                   (void)eigenpairs(-d2(y) == k * y, on(0, 1), y(0) == 1, y(1) == 0, lowest(1));
                 }),
                 "homogeneous"));
  CHECK_THROWS_AS(eigenpairs(-d2(y) == k * y, on(0, 1), y(0) == 0, y(1) == 0, lowest(0)),
                  std::invalid_argument);
}

TEST_CASE("a vanishing flux at a singular end selects the regular modes") {
  const auto flux = (1 - x * x) * d1(y);
  check_values(eigenpairs(-d1(flux) == k * y, on(-1, 1), flux(-1) == 0, flux(1) == 0, lowest(4)),
               {0, 2, 6, 12});
}

TEST_CASE("eigenvalues that pile up at the shift are refused with advice") {
  CHECK(mentions(thrown<SolveError>([] {
                   (void)eigenpairs(-d2(y) - 2 * y / x == k * y, on(0, infinity), y(0) == 0,
                                    y(infinity) == 0, lowest(2));
                 }),
                 "use nearest"));
  const auto complaint = [](const auto& left_side, const auto& request) {
    return thrown<SolveError>(
        [&] { (void)eigenpairs(left_side == k * y, on(0, 1), request, max_unknowns(600)); });
  };
  const auto rough = fredholm(exp(-abs(x - t)) * y(t));
  for (const int count : {1, 2, 3}) {
    CHECK(mentions(complaint(rough, lowest(count)), "use nearest"));
  }
  CHECK(mentions(complaint(rough + 2 * y, nearest(2, 1)), "pile up"));
  CHECK(mentions(complaint(fredholm(exp(-pow(x - t, 2)) * y(t)), lowest(2)), "pile up"));
}

TEST_CASE("a far shift finds a mode in a thin layer, and costs the others no accuracy") {
  check_values(eigenpairs(-d2(y) == k * y, on(0, 1), d1(y)(0) + 1000 * y(0) == 0, y(1) == 0,
                          nearest(-1.1e6, 1)),
               {-1e6});
  check_values(eigenpairs(-d2(y) == k * y, on(0, pi), y(0) == 0, y(pi) == 0, nearest(-1e9, 3)),
               {1, 4, 9});
}

TEST_CASE("the unknowns of an eigenproblem may have very different units") {
  check_values(eigenpairs(-d2(u) + 0.5e12 * v == k * u, -d2(v) + 0.5e-12 * u == k * v, on(0, pi),
                          u(0) == 0, u(pi) == 0, v(0) == 0, v(pi) == 0, lowest(4)),
               {0.5, 1.5, 3.5, 4.5});
}
