#include "support.hpp"

namespace {

const Solution& sine() {
  static const Solution solution =
      solve(d2(y) == -y, on(0, 10), y(0) == 0, d1(y)(0) == 1, tolerance(1e-11));
  return solution;
}

}  // namespace

TEST_CASE("a solution gives numbers and functions") {
  CHECK_THAT(sine()(2), near(std::sin(2)));
  CHECK_THAT(sine()[d1(y)(1) + 2 * y(3)], near(std::cos(1) + 2 * std::sin(3)));
  CHECK_THAT(sine()[integrate(y * y)], near(5 - std::sin(20) / 4));
  CHECK_THAT(sine()[integrate(y - y(1), 2, 1)], near(std::cos(2) - std::cos(1) + std::sin(1)));
  CHECK_THAT(sine()[d2(y) + y](4.2), near(0));
  CHECK_THAT(sine()[d3(y)](4.2), near(-std::cos(4.2), 1e-7));
  CHECK_THAT(sine()[volterra((x - t) * y(t))](3), near(3 - std::sin(3)));
  CHECK_THAT(sine()[abs(y)].integral(), near(7 + std::cos(10)));
  CHECK_THAT(sine()[integrate(where(y > 0.999, 1, 0))], near(4 * std::acos(0.999), 1e-7));
  CHECK_THAT(sine()[where(y > 0.999, 1, 0)].integral(), near(4 * std::acos(0.999), 1e-7));
  CHECK(sine()[y / d1(y)].roots().size() == 4);
  const std::vector<double> points{0.5, 7};
  CHECK(sine()[y](points) == std::vector{sine()(0.5), sine()(7)});
  CHECK(sine()(points) == sine()[y](points));
}

TEST_CASE("a function has a derivative, an integral, roots and extremes") {
  const Function f = sine()[y];
  CHECK_THAT(f.derivative()(1), near(std::cos(1)));
  CHECK_THAT(f.antiderivative()(7), near(1 - std::cos(7)));
  CHECK_THAT(f.integral(), near(1 - std::cos(10)));
  CHECK_THAT(f.max(), near(1));
  CHECK_THAT(f.min(), near(-1));
  CHECK_THAT(f.argmin(), near(1.5 * pi));
  CHECK_THAT(sine()[x + y].argmax(), near(10));
  CHECK(f.interval() == std::array{0.0, 10.0});
  const std::vector<double> roots = f.roots();
  REQUIRE(roots.size() == 4);
  for (int n = 0; n < 4; ++n) {
    CHECK_THAT(roots[n], near(n * pi));
  }
  CHECK(sine()[y + 2].roots().empty());
  REQUIRE(sine()[y + 1].roots().size() == 1);
  CHECK_THAT(sine()[y + 1].roots()[0], near(1.5 * pi, 1e-6));
}

TEST_CASE("a function is a coefficient elsewhere, thin layers and all") {
  const Function layer = solve(1e-6 * d1(y) == -y, on(0, 1), y(0) == 1)[y];
  CHECK_THAT(solve(d1(y) == layer, on(0, 1), y(0) == 0)(1), near(1e-6, 1e-7));
  CHECK_THAT(solve(d1(y) == d1(sine()[y]) + fredholm(sine()[y](t)), on(0, pi), y(0) == 0)(1),
             near(std::sin(1) + 2));
}

TEST_CASE("questions that have no answer throw") {
  CHECK_THROWS_AS(sine()(10.001), std::domain_error);
  CHECK_THROWS_AS(sine()(std::nan("")), std::domain_error);
  CHECK_THROWS_AS(sine()[y](-1), std::domain_error);
  CHECK_THROWS_AS(sine()[y(11)], std::domain_error);
  CHECK_THROWS_AS(sine()[u], std::invalid_argument);
  CHECK_THROWS_AS(sine()[k], std::invalid_argument);
  CHECK_THROWS_AS(Solution()(0), SolveError);
  CHECK_THROWS_AS(Function()(0), std::logic_error);
  CHECK_FALSE(Solution());
}

TEST_CASE("results take any container of points, and expressions as arguments") {
  CHECK(sine()({0.5, 7}) == std::vector{sine()(0.5), sine()(7)});
  CHECK(sine()[y](std::array{1, 2}) == std::vector{sine()(1), sine()(2)});
  CHECK_THAT(solve(d1(y) == sine()(x) + volterra(sine()(t)), on(0, 1), y(0) == 0)(1),
             near(2 - std::cos(1) - std::sin(1)));
}

TEST_CASE("the derivative of an antiderivative is the function itself, which it keeps alive") {
  const Function area = sine()[y * y].antiderivative();
  CHECK(area.derivative()(2.5) == sine()[y * y](2.5));
}
