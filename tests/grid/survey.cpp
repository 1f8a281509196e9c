#include "support.hpp"

TEST_CASE("narrow source") {
  const auto sol =
      solve(d2(y) == -1 - 100 * exp(-pow((x - 0.37) / 0.005, 2)), on(0, 1), y(0) == 0, y(1) == 0);
  CHECK_THAT(sol[y(0.5)], near(0.28895198120876));
}

TEST_CASE("jump inside a callable") {
  auto load = [](double s) { return s < 0.3 ? -1.0 : 0.0; };
  const auto sol = solve(d2(y) == load, on(0, 1), y(0) == 0, y(1) == 0);
  CHECK_THAT(sol[y(0.5)], near(0.0225));
  CHECK_THAT(sol[y(0.3)], near(0.0315));
}

TEST_CASE("tabulated moment") {
  std::vector<double> xs{0, 1, 2, 3}, ms{0, 100, 200, 0};
  const auto sol = solve(d2(y) == table(xs, ms), on(0, 3), y(0) == 0, y(3) == 0);
  CHECK_THAT(sol[y(1)], near(-116.66666666666667));
  CHECK_THAT(sol[y(2)], near(-133.33333333333334));
}

TEST_CASE("a source 0.5% wide is found wherever it is") {
  for (int i = 0; i < 100; ++i) {
    const double from = 0.00995 * i + 1e-5;
    const auto box = [from](double s) { return s > from && s < from + 0.005 ? 200.0 : 0.0; };
    CHECK_THAT(solve(d2(y) == box, on(0, 1), y(0) == 0, d1(y)(1) == 0)(1), near(-from - 0.0025));
  }
}

TEST_CASE("breakpoints and the form of where reveal far narrower features") {
  const auto spike = [](double s) { return std::exp(-std::pow((s - 0.3) / 1e-7, 2)); };
  CHECK_THAT(solve(d1(y) == spike, on(0, 1), y(0) == 0, breakpoints(0.3))(1),
             near(1e-7 * std::sqrt(pi), 1e-7));
  CHECK_THAT(solve(d1(y) == where(abs(x - 0.3) < 1e-5, 1, 0), on(0, 1), y(0) == 0)(1), near(2e-5));
}

TEST_CASE("callables are never called outside the interval") {
  const auto guarded = [](double s) {
    return s >= 0.1 && s <= 0.7 ? std::sqrt(s - 0.1) : throw std::logic_error("outside");
  };
  CHECK_THAT(solve(d1(y) == guarded, on(0.1, 0.7), y(0.1) == 0)(0.7),
             near(2 * std::pow(0.6, 1.5) / 3));
  CHECK(solve(d2(y) == guarded * y * y, on(0.1, 0.7), y(0.1) == 1, y(0.7) == 0, guess(y, guarded)));
}

TEST_CASE("data that cancels to noise at an end is solved") {
  // The integral of (1 - cos x) / x^2 is Si(x) - (1 - cos x) / x.
  CHECK_THAT(solve(d1(y) == (1 - cos(x)) / (x * x), on(0, 1), y(0) == 0)(1),
             near(0.946083070367183 - 1 + std::cos(1), 1e-7));
}
