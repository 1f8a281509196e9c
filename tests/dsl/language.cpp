#include <sstream>

#include "support.hpp"

namespace {

template <class R>
constexpr bool linear(const R& /*relation*/) {
  return is_linear_v<R>;
}

/// A solution to take expressions on: y = x on [0, 1].
const Solution& identity() {
  static const Solution solution = solve(d1(y) == 1, on(0, 1), y(0) == 0);
  return solution;
}

/// Checks a function's value, and its first two derivatives against central differences.
template <class F>
void check_function(const F& f, double at) {
  const double step = 1e-4;
  CHECK_THAT(identity()[f(x + at)(0)], near(f(at), 1e-14));
  CHECK_THAT(identity()[d1(f(y + at))(0)], near((f(at + step) - f(at - step)) / (2 * step), 1e-6));
  CHECK_THAT(identity()[d2(fn(f)(x + at))(0)],
             near((f(at + step) - 2 * f(at) + f(at - step)) / (step * step), 1e-5));
}

double plain_function(double s) { return 2 * s; }

}  // namespace

TEST_CASE("linearity and order come from the type") {
  const auto r = [](double s) { return s; };
  CHECK(linear(d2(y) * sin(x) + 3 == y / (1 + x) - r));
  CHECK(linear(d1(exp(x) * d1(y)) == where(x < 1, y, 2 * u) + k));
  CHECK(linear(y == fredholm(log(abs(x - t)) * d1(y)(t)) + y(0) * integrate(x)));
  CHECK_FALSE(linear(d2(y) == pow(y, 1)));
  CHECK_FALSE(linear(d2(y) == k * y));
  CHECK_FALSE(linear(d2(y) == 1 / y));
  CHECK_FALSE(linear(d2(y) == where(y < 0, 1, 2)));
  CHECK_FALSE(linear(y == volterra(y(t) * y(t))));
  CHECK_FALSE(linear(y == y * integrate(y)));
  CHECK(linear(problem(d1(y) == y, on(0, 1), y(0) == 1)));
  CHECK_FALSE(linear(problem(d1(y) == y, problem(on(0, 1), sin(y(0)) == 1))));
  CHECK(order_v<decltype(d1(x * d2(y)) == u)> == 3);
  CHECK(order_v<decltype(d<6>(y) == 0)> == 6);
  CHECK(order_v<decltype(y == x)> == 0);
}

TEST_CASE("expressions print as they are typed") {
  CHECK(to_string(d2(y) == 0.1 * d1(y) - (1 + x) * y) == "d2(y) == 0.1*d1(y) - (1 + x)*y");
  CHECK(to_string(x - (y - 1) / (2 * k)) == "x - (y - 1)/(2*k)");
  CHECK(to_string(d1(y)(3) == left(y * y, 1)) == "d1(y)(3) == left(y*y, 1)");
  CHECK(to_string(where(x <= 1, pow(y, 2), -sin(x))) == "where(x <= 1, pow(y, 2), -sin(x))");
  CHECK(to_string(d1(x * d<5>(u))) == "d1(x*d<5>(u))");
  std::ostringstream out;
  out << (volterra(t * y(t)) == integrate(y, 0, infinity));
  CHECK(out.str() == "volterra(t*y(t)) == integrate(y, 0, infinity)");
}

TEST_CASE("the names work beside those of the standard library") {
  using namespace std;
  CHECK(is_same_v<decltype(sin(1.0)), double>);
  CHECK(is_same_v<decltype(pow(2, 0.5) + abs(-1)), double>);
  CHECK(to_string(1) + to_string(right(abs(y), 0)) == "1right(abs(y), 0)");
}

// NOLINTNEXTLINE(bugprone-macro-parentheses)
#define CHECK_FUNCTION(name, at) \
  check_function(                \
      [](auto s) {               \
        using std::name;         \
        return name(s);          \
      },                         \
      at)

TEST_CASE("every function has the right value and derivatives") {
  CHECK_FUNCTION(sqrt, 0.4);
  CHECK_FUNCTION(cbrt, -0.4);
  CHECK_FUNCTION(exp, 0.4);
  CHECK_FUNCTION(expm1, 0.4);
  CHECK_FUNCTION(log, 0.4);
  CHECK_FUNCTION(log10, 0.4);
  CHECK_FUNCTION(log1p, 0.4);
  CHECK_FUNCTION(erf, 0.4);
  CHECK_FUNCTION(erfc, 0.4);
  CHECK_FUNCTION(sin, 0.4);
  CHECK_FUNCTION(cos, 0.4);
  CHECK_FUNCTION(tan, 0.4);
  CHECK_FUNCTION(asin, 0.4);
  CHECK_FUNCTION(acos, 0.4);
  CHECK_FUNCTION(atan, 0.4);
  CHECK_FUNCTION(sinh, 0.4);
  CHECK_FUNCTION(cosh, 0.4);
  CHECK_FUNCTION(tanh, 0.4);
  CHECK_FUNCTION(asinh, 0.4);
  CHECK_FUNCTION(acosh, 1.4);
  CHECK_FUNCTION(atanh, 0.4);
  using std::abs, std::atan2, std::fabs, std::pow;
  check_function([](auto s) { return abs(s) * fabs(s) * s; }, -0.4);
  check_function([](auto s) { return pow(s, 2.5) + pow(2, s) + pow(s, s) / 3; }, 0.4);
  check_function([](auto s) { return atan2(s, 1 - s); }, 0.4);
  CHECK(identity()[d3(pow(x, 2))(0)] == 0);
}

TEST_CASE("any callable is a function of x") {
  const auto lambda = [](double s) { return s; };
  const RealFunction wrapped = lambda;
  const Function found = identity()[y];
  CHECK_THAT(identity()[(x + plain_function + 2 * lambda - wrapped + 3 * found * y)(0.5)],
             near(2.75));
  CHECK_THAT(identity()[fn([](double a, double b) { return a - b; })(x, 2 * y)(0.5)], near(-0.5));
  CHECK_THAT(identity()[(x * x)(1 - x)(0.25)], near(0.5625));
}

TEST_CASE("where takes each comparison, and evaluates only the chosen branch") {
  const auto guarded = [](double s) { return s < 0.5 ? 1.0 : throw std::logic_error("called"); };
  CHECK_THAT(identity()[integrate(where(x < 0.25, guarded, 0))], near(0.25));
  CHECK_THAT(identity()[integrate(where(x >= 0.25, y, guarded * y))], near(0.5));
  CHECK(identity()[where(x <= 0.5, 1, 2)(0.5)] == 1);
  CHECK(identity()[where(x > 0.5, 1, 2)(0.5)] == 2);
  CHECK(identity()[left(where(0.5 > x, 1, 2), 0.5)] == 1);
}

TEST_CASE("an expression outlives what it was made from") {
  const auto make = [] {
    const std::vector<double> xs{0, 1};
    const double slope = 6;
    return d2(y) == table(xs, xs) * [slope](double /*s*/) { return slope; };
  };
  CHECK_THAT(solve(make(), on(0, 1), y(0) == 0, y(1) == 1)(0.5), near(0.125));
}

TEST_CASE("a spline reproduces polynomials up to the degree that its points allow") {
  const std::vector<double> all{0, 0.1, 0.45, 0.5, 0.8, 0.9};
  for (const int points : {2, 3, 4, 5, 7}) {
    std::vector<double> xs(all.begin(), all.begin() + points - 1);
    xs.push_back(1);
    const int degree = std::min(points - 1, 3);
    std::vector<double> ys(xs.size());
    std::transform(xs.begin(), xs.end(), ys.begin(),
                   [degree](double s) { return std::pow(s + 1, degree); });
    CHECK_THAT(identity()[spline(xs, ys)(0.05)], near(std::pow(1.05, degree), 1e-13));
    CHECK_THAT(identity()[d1(spline(xs, ys))(0.95)],
               near(degree * std::pow(1.95, degree - 1), 1e-12));
  }
}

TEST_CASE("a bad table is refused") {
  CHECK_THROWS_AS(table({0, 2, 1}, {0, 0, 0}), std::invalid_argument);
  CHECK_THROWS_AS(spline({0, 0, 1}, {0, 0, 0}), std::invalid_argument);
  CHECK_THROWS_AS(table({0, 1}, {0}), std::invalid_argument);
  CHECK_THROWS_AS(table({0}, {0}), std::invalid_argument);
  CHECK_THROWS_AS(table({0, 1}, {0, std::nan("")}), std::invalid_argument);
  CHECK(mentions(thrown<std::invalid_argument>([] {
                   solve(d1(y) == table({0, 1}, {0, 1}), on(0, 2), y(0) == 0);
                 }),
                 "covers only [0, 1]"));
}

TEST_CASE("a known function at a point is a number") {
  const double from_table = table({0, 1}, {1, 3})(0.25);
  const double from_expression = (1 + x * x)(2);
  CHECK(from_table == 1.5);
  CHECK(from_expression == 5);
}

TEST_CASE("comparisons join with && and ||") {
  const auto area = [](const auto& source) {
    return solve(d1(y) == source, on(0, 1), y(0) == 0)(1);
  };
  CHECK_THAT(area(where(x > 0.3 && x < 0.30001, 1, 0)), near(1e-5));
  CHECK_THAT(area(where(x < 0.1 || (x > 0.5 && x * x < 0.49), 1, 0)), near(0.3));
  CHECK(to_string(where(x < 1 || y > 2, 1, 0)) == "where((x < 1) || (y > 2), 1, 0)");
}

TEST_CASE("max, min and hypot take expressions, and work inside generic functions") {
  const auto slope = [](const auto& source) {
    return solve(d1(y) == source, on(0, 2), y(0) == 0.5, breakpoints({0.3, 0.7}))(2);
  };
  CHECK_THAT(slope(max(x, 1) + fmin(x, 1)), near(4.5));
  CHECK_THAT(slope(fmax(y, 1)), near(std::exp(1.5), 1e-7));
  CHECK_THAT(slope(fn([](auto value) { return fmin(value, 1.0); })(y)),
             near(3 - std::log(2), 1e-7));
  CHECK_THAT(slope(hypot(1, y)), near(std::sinh(2 + std::asinh(0.5))));
}
