#include "cases/paper_problems.hpp"
#include "support.hpp"

namespace {

/// The integral of t^2 |x - t|^(-1/2) from x to `end`, with its sign.
double root_integral(double at, double end) {
  const double r = end - at;
  return std::copysign(std::sqrt(std::abs(r)), r) * (2 * at * at + 4 * at * r / 3 + 2 * r * r / 5);
}

/// Solves y'' = 0.1 y' + y + r + term / 4 for y = x^2, given the value of the term.
void check_term(const auto& term, const auto& grid, const RealFunction& value) {
  const RealFunction square = [](double s) { return s * s; };
  const RealFunction r = [&value](double s) { return 2 - 0.2 * s - s * s - value(s) / 4; };
  for (const zou::ConditionKind& kind : zou::condition_kinds) {
    INFO(to_string(term) << " with " << kind.name);
    const zou::Problem ends{0, 0, r, square, [](double s) { return 2 * s; }, kind};
    const auto bvp =
        problem(d2(y) == 0.1 * d1(y) + y + r + term / 4, ends.conditions(), tolerance(1e-10));
    CHECK(true_error(solve(bvp, grid), square, 1, 3) <= 1e-10);
  }
}

void check_kernels_on(const auto& grid) {
  const auto primitive = [](double s) { return -(s * s + 2 * s + 2) * std::exp(-s); };
  check_term(fredholm(exp(x - t) * y(t)), grid,
             [&](double s) { return std::exp(s) * (primitive(3) - primitive(1)); });
  check_term(volterra(exp(x - t) * y(t)), grid,
             [&](double s) { return std::exp(s) * (primitive(s) - primitive(1)); });
  check_term(fredholm(y(t) / sqrt(abs(x - t))), grid,
             [](double s) { return root_integral(s, 3) - root_integral(s, 1); });
  check_term(volterra(y(t) / sqrt(abs(x - t))), grid,
             [](double s) { return -root_integral(s, 1); });
}

}  // namespace

TEST_CASE("memory term") {
  const auto sol =
      solve(d1(y) + y == 1 + 2 * x + x * (1 + 2 * x) * volterra(exp(t * (x - t)) * y(t)), on(0, 1),
            y(0) == 1);
  CHECK_THAT(sol[y(0.5)], near(1.28402541669));
  CHECK_THAT(sol[y(1)], near(2.71828182846));
}

TEST_CASE("periodic convolution") {
  const auto sol =
      solve(d1(y) + fredholm(exp(-sin(x - t)) * y(t)) == cos(x), on(0, 2 * pi), y(0) == y(2 * pi));
  CHECK_THAT(sol[y(pi / 2)], near(0.21973195706));
  CHECK_THAT(sol[y(1)], near(0.184898066301));
}

TEST_CASE("cubic memory") {
  const auto sol =
      solve(y == exp(x) + x * (1 - exp(3 * x)) / 3 + x * volterra(pow(y(t), 3)), on(0, 1));
  CHECK_THAT(sol[y(0.5)], near(1.6487212707));
  CHECK_THAT(sol[y(1)], near(2.71828182846));
}

TEST_CASE("abel kernel") {
  const auto sol = solve(d2(y) == 2 - 16 * pow(x, 2.5) / 15 + volterra(y(t) / sqrt(x - t)),
                         on(0, 1), y(0) == 0, y(1) == 1);
  CHECK_THAT(sol[y(0.5)], near(0.25));
}

TEST_CASE("logarithmic kernel") {
  const auto sol =
      solve(d2(y) == fredholm(log(abs(x - t)) * y(t)) -
                         (x * x * log(x) / 2 + (1 - x * x) * log(1 - x) / 2 - x / 2 - 0.25),
            on(0, 1), y(0) == 0, y(1) == 1);
  CHECK_THAT(sol[y(0.3)], near(0.3));
}

TEST_CASE("kinked kernel") {
  const auto sol = solve(d2(y) == fredholm(abs(x - t) * y(t)) - exp(x) + 1 + x + exp(1.0) * x,
                         on(0, 1), y(0) + d1(y)(0) == 2, y(1) == exp(1.0));
  CHECK_THAT(sol[y(0.5)], near(1.6487212707001));
}

TEST_CASE("fredholm resonance") {
  CHECK(try_solve(y == 3 * fredholm(x * t * y(t)) + x, on(0, 1)).status() == Status::no_solution);
}

TEST_CASE("smooth and singular kernels reach 1e-10 under each kind of condition") {
  check_kernels_on(problem());
}

TEST_CASE("they reach it on the uniform grid too", "[with_fftw]") {
  check_kernels_on(uniform_grid{});
}

TEST_CASE("a singular kernel may be a callable, which sees only a <= t <= x") {
  const auto kernel = [](double at, double s) {
    return s >= 1 && s <= at && at <= 3 ? 1 / std::sqrt(at - s) : throw std::logic_error("outside");
  };
  const auto r = [](double s) { return 2 + root_integral(s, 1); };
  const auto sol = solve(d2(y) == r + volterra(fn(kernel)(x, t) * y(t)), on(1, 3), y(1) == 1,
                         y(3) == 9, tolerance(1e-10));
  CHECK_THAT(sol(2), near(4, 1e-9));
}

TEST_CASE("sharply peaked kernels are found on and off the diagonal") {
  const auto peak = [](auto distance, double width) {
    return exp(-pow(distance / width, 2)) / (width * std::sqrt(pi));
  };
  CHECK_THAT(solve(y == 1 + volterra(peak(x - t, 1e-5) * y(t)), on(0, 1))(0.5), near(2));
  CHECK_THAT(solve(y == x + 0.5 * fredholm(peak(t - 0.3 - 0.1 * x, 0.003) * y(t)), on(0, 1))(0),
             near(6.0 / 19));
}

TEST_CASE("an equation may hold several integrals, of derivatives and of y(x) too") {
  const auto sol =
      solve(d1(y) == volterra(d1(y)(t)) + fredholm(y(t) - y) + exp(x) + 2 - std::exp(1), on(0, 1),
            y(0) == 1);
  CHECK(sol.report().path == Path::direct);
  CHECK_THAT(sol(0.5), near(std::exp(0.5)));
}

TEST_CASE("ill-posed integral equations are refused with their cause") {
  const auto divergent = try_solve(y == 1 + volterra(y(t) / (x - t)), on(0, 1));
  CHECK_FALSE(divergent);
  CHECK(mentions(divergent.report().message, "not integrable"));
  const auto first_kind = try_solve(fredholm(exp(x * t) * y(t)) == x, on(0, 1));
  CHECK_FALSE(first_kind);
  CHECK(mentions(first_kind.report().message, "first kind"));
}

TEST_CASE("both solutions of a quadratic integral equation are found") {
  const auto both = solve_all(y == 1 + 0.2 * fredholm(y(t) * y(t)), on(0, 1));
  REQUIRE(both.size() == 2);
  CHECK_THAT(both[1](0.3), near((5 + std::sqrt(5)) / 2));
}
