#include "support.hpp"

TEST_CASE("resonance") {
  CHECK(try_solve(d2(y) == -y, on(0, 2 * pi), y(0) == 0, y(2 * pi) == 0).status() ==
        Status::infinitely_many);
}

TEST_CASE("resonance forced") {
  CHECK(try_solve(d2(y) + y == sin(x), on(0, pi), y(0) == 0, y(pi) == 0).status() ==
        Status::no_solution);
}

TEST_CASE("insulated balanced") {
  CHECK(try_solve(d2(y) == cos(x), on(0, pi), d1(y)(0) == 0, d1(y)(pi) == 0).status() ==
        Status::infinitely_many);
}

TEST_CASE("insulated heated") {
  CHECK(try_solve(d2(y) == 1, on(0, 1), d1(y)(0) == 0, d1(y)(1) == 0).status() ==
        Status::no_solution);
}

TEST_CASE("near resonance") {
  const auto sol = solve(d2(y) == -y, on(0, 3.1415), y(0) == 0, y(3.1415) == 1);
  CHECK_THAT(sol[y(1.5)], near(10765.853651857));
}

TEST_CASE("tiny condition weights") {
  const auto sol = solve(d2(y) == -y, on(0, 1), 1e-14 * y(0) == 0, 1e12 * y(1) == 1e12);
  CHECK_THAT(sol[y(0.5)], near(0.56974696366227));
}

TEST_CASE("bratu past fold") {
  CHECK(try_solve(d2(y) + 4 * exp(y) == 0, on(0, 1), y(0) == 0, y(1) == 0).status() ==
        Status::not_converged);
}

TEST_CASE("undefined source") {
  CHECK(try_solve(d2(y) == sqrt(x), on(-1, 1), y(-1) == 0, y(1) == 0).status() ==
        Status::not_finite);
}

TEST_CASE("a singular problem comes with a solution and its null space") {
  const auto sol = try_solve(d2(y) + y == 3 * sin(2 * x), on(0, 2 * pi), y(0) == y(2 * pi),
                             d1(y)(0) == d1(y)(2 * pi));
  REQUIRE(sol.status() == Status::infinitely_many);
  CHECK_THAT(sol(1), near(-std::sin(2)));
  const auto nulls = sol.null_space();
  REQUIRE(nulls.size() == 2);
  for (const Solution& null : nulls) {
    CHECK_THAT(null[y * y + d1(y) * d1(y)](0.7), near(1));
  }
  CHECK(std::abs(nulls[0](0) * nulls[1](pi / 2) - nulls[1](0) * nulls[0](pi / 2)) > 0.99);
}

TEST_CASE("a resonance is seen even when the solution itself is smooth") {
  const double omega = 40 * pi;
  CHECK(try_solve(d2(y) + omega * omega * (y - x) == 0, on(0, 1), y(0) == 0, y(1) == 1).status() ==
        Status::infinitely_many);
}

TEST_CASE("a mode that grows out of rounding errors is not ignored") {
  for (const double rate : {40.0, 200.0, 1e4}) {
    CHECK(try_solve(d1(y) == rate * (y - sin(x)) + cos(x), on(0, 1), y(0) == 0).status() ==
          Status::inaccurate);
  }
}

TEST_CASE("results and statuses do not depend on units") {
  for (const double length : {1e-12, 1.0, 1e12}) {
    for (const double size : {1e-12, 1e12}) {
      const auto with_factor = [&](double factor, double source, double weight) {
        return try_solve(weight * (length * length * d2(y) + factor * y) == weight * source * size,
                         on(0, length), y(0) / weight == 0, y(length) == 0);
      };
      for (const double weight : {1e-12, 1e12}) {
        CHECK_THAT(with_factor(1, 1, weight)(length / 2), near(size * (1 - 1 / std::cos(0.5))));
        CHECK(with_factor(pi * pi, 1, weight).status() == Status::no_solution);
        CHECK(with_factor(4 * pi * pi, 1, weight).status() == Status::infinitely_many);
      }
      CHECK_THAT(solve(length * length * d2(y) + size * exp(y / size) == 0, on(0, length),
                       y(0) == 0, y(length) == 0)(length / 2),
                 near(size * 0.1405392144));
    }
  }
}

TEST_CASE("a tolerance below rounding is refused with advice") {
  const auto sol = try_solve(d2(y) == y, on(0, 1), y(0) == 0, y(1) == 1, tolerance(1e-18));
  CHECK(sol.status() == Status::inaccurate);
  CHECK(mentions(sol.report().message, "loosen the tolerance"));
  CHECK_THAT(sol(0.5), near(std::sinh(0.5) / std::sinh(1)));
}

TEST_CASE("a condition that no bounded solution meets is refused") {
  CHECK_FALSE(try_solve(d2(y) + d1(y) / x == 0, on(0, 1), y(0) == 1, y(1) == 0));
  CHECK_FALSE(try_solve(d1(y) == 1 / x, on(0, 1), y(0) == 0));
}

TEST_CASE("a slope other than zero on an axis is refused") {
  CHECK_FALSE(try_solve(d2(y) + d1(y) / x == -1, on(0, 1), d1(y)(0) == 1, y(1) == 0));
  CHECK_FALSE(try_solve(x * d2(y) + 2 * d1(y) == x * y, on(0, 1), d1(y)(0) == 1, y(1) == 1));
}

TEST_CASE("consistency is judged rightly when the source is singular") {
  const auto insulated = problem(on(0, 1), d1(y)(0) == 0, d1(y)(1) == 0);
  CHECK(try_solve(d2(y) == sqrt(x) - 2.0 / 3, insulated).status() == Status::infinitely_many);
  CHECK(try_solve(d2(y) == sqrt(x) - 0.6666, insulated).status() == Status::no_solution);
}

TEST_CASE("a nonlinear problem that only nears a solution as y runs off is refused") {
  CHECK_FALSE(try_solve(d2(y) + exp(y) == 0, on(0, 1), y(0) == y(1), d1(y)(0) == d1(y)(1)));
  CHECK_FALSE(try_solve(d2(y) == 0, on(0, 1), y(0) == 0, exp(y(1)) == 0));
}

TEST_CASE("a source that only rounds to zero gives no solution") {
  const auto insulated = problem(on(0, 1), d1(y)(0) == 0, d1(y)(1) == 0);
  for (const double start : {-3, 0, 6}) {
    CHECK_FALSE(try_solve(d2(y) == tanh(y) + 1, insulated, guess(y, start)));
    CHECK_FALSE(try_solve(d2(y) == 1 / (1 + exp(-y)), insulated, guess(y, start)));
  }
}

TEST_CASE("the verdict holds across a large contrast of materials") {
  const auto insulated = problem(on(0, 1), d1(y)(0) == 0, d1(y)(1) == 0);
  for (const double contrast : {1e-9, 1e-6, 1e6, 1e10}) {
    const auto divergence = d1(where(x < 0.3, 1.0, contrast) * d1(y));
    CHECK(try_solve(divergence == x - 0.5, insulated).status() == Status::infinitely_many);
    CHECK(try_solve(divergence == x - 0.499, insulated).status() == Status::no_solution);
  }
}

TEST_CASE("high resonances of a beam and of an integral are seen") {
  for (const double n : {1, 5, 40}) {
    const auto beam = problem(on(0, pi), y(0) == 0, y(pi) == 0, d2(y)(0) == 0, d2(y)(pi) == 0);
    CHECK(try_solve(d4(y) == n * n * n * n * y, beam).status() == Status::infinitely_many);
    CHECK(try_solve(d4(y) == n * n * n * n * y + x, beam).status() == Status::no_solution);
  }
  CHECK(try_solve(y == 1 + fredholm(cos(20 * (x - t)) * y(t)) / pi, on(0, 2 * pi))
            .null_space()
            .size() == 2);
}

TEST_CASE("a flux that only an infinite slope could carry is refused, and solved as an unknown") {
  const auto flux = sqrt(x) * d1(y);
  const auto refused = try_solve(d1(flux) == 0, on(0, 1), flux(0) == y(0), y(1) == 3);
  CHECK(refused.status() == Status::inaccurate);
  CHECK(mentions(refused.report().message, "unknown of its own"));
  CHECK_FALSE(try_solve(d1(flux) == 0, on(0, 1), (flux - y)(0) == 0, y(1) == 3));
  CHECK_THAT(solve(u == flux, d1(u) == 0, on(0, 1), u(0) == y(0), y(1) == 3)[y(0.25)],
             near(2, 1e-7));
}
