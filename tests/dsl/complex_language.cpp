#include "complex_support.hpp"

namespace {

constexpr complex_parameter<"c"> c;
constexpr Complex start(0.3, 0.4);
constexpr Complex heading(0.2, -0.7);

/// z = start + heading x
const Solution& line() {
  static const Solution solution = solve(d1(z) == heading, on(-1, 1), z(0) == start);
  return solution;
}

/// The partial derivatives of an expression in z by its two parts, as the solver gets them.
template <class E>
std::array<Complex, 2> jacobian_at(const E& e, Complex at) {
  detail::Program program;
  const auto whole = detail::expanded(e);
  std::array<Complex, 2> columns;
  Complex unit = 1;
  for (const int index : detail::lower_parts<true>(program, whole)) {
    const detail::Kernel& kernel = program.kernels[index];
    const std::array<double, 2> parts{at.real(), at.imag()};
    std::array<double, 2> slopes{};
    std::vector<const double*> inputs;
    std::vector<double*> partials;
    for (const detail::Input& input : program.inputs_of(kernel)) {
      const int which = input.part == detail::Part::real ? 0 : 1;
      inputs.push_back(&parts.at(which));
      partials.push_back(&slopes.at(which));
    }
    double value = 0;
    kernel.evaluate(
        kernel.expression,
        {.count = 1, .inputs = inputs.data(), .values = &value, .partials = partials.data()});
    columns = {columns[0] + unit * slopes[0], columns[1] + unit * slopes[1]};
    unit = 1i;
  }
  return columns;
}

/// Against <complex>, and its differences of fourth order.
template <class F>
void check_complex(const F& f, Complex at) {
  const auto slope = [&](Complex direction) {
    const Complex step = 1e-3 * direction;
    return Complex(8.0 * (f(at + step) - f(at - step)) - f(at + 2.0 * step) + f(at - 2.0 * step)) /
           12e-3;
  };
  INFO(to_string(f(z)) << " at " << at);
  for (const auto& columns : {jacobian_at(f(z), at), jacobian_at(fn(f)(z), at)}) {
    CHECK(std::abs(columns[0] - slope(1.0)) < 1e-8);
    CHECK(std::abs(columns[1] - slope(1i)) < 1e-8);
  }
  CHECK(gap(line()[f(z + (at - start))(0)], f(at)) < 1e-13);
  CHECK(gap(line()[d1(f(z + (at - start)))(0)], slope(heading)) < 1e-8);
}

}  // namespace

TEST_CASE("complex functions have the right values and Jacobians on both sides of the plane") {
  for (const Complex at : {start, Complex(-1.3, -0.6)}) {
    check_complex([](auto s) { return exp(s) + log(s) * sqrt(s) - log10(s); }, at);
    check_complex([](auto s) { return sin(s) * cos(s) + tan(s) + sinh(s) / cosh(s) * tanh(s); },
                  at);
    check_complex([](auto s) { return asin(s) + 2.0 * acos(s) + 3.0 * atan(s); }, at);
    check_complex([](auto s) { return asinh(s) + 2.0 * acosh(s) + 3.0 * atanh(s); }, at);
    check_complex(
        [](auto s) { return pow(s, -2) + pow(s, 2.5) + pow(2.0, s) + pow(s, s) + pow(s, 1i); }, at);
  }
}

TEST_CASE("terms that are not analytic have exact Jacobians") {
  check_complex([](auto s) { return norm(s) * s + conj(s) * 2i; }, start);
  check_complex([](auto s) { return abs(s) * s + arg(s) / conj(s * s); }, -start);
  check_complex([](auto s) { return real(s * s) * imag(exp(s)) + 0i; }, start);
}

TEST_CASE("on a branch cut, a slope belongs to the side that the value is on") {
  const auto check_on_cut = [](const auto& f, const auto& along) {
    const Complex slope = (Complex(f(along)(1e-5)) - Complex(f(along)(-1e-5))) / 2e-5;
    const Complex found = d1(f(along))(0);
    CHECK(gap(found, slope) < 1e-8);
  };
  for (const double side : {1.0, -1.0}) {
    check_on_cut([](auto s) { return asin(s); }, x + Complex(3 * side));
    check_on_cut([](auto s) { return acos(s); }, x + Complex(3 * side));
    check_on_cut([](auto s) { return acosh(s); }, x + Complex(-1 + side / 2));
    check_on_cut([](auto s) { return asinh(s); }, 1i * x + Complex(0, 3 * side));
  }
}

TEST_CASE("tables and splines take complex values") {
  const std::vector<Complex> values{0, 1i, 2.0 + 4i, 6.0 + 9i};
  CHECK(gap(table({0, 1, 2, 3}, values)(1.5), 1.0 + 2.5i) < 1e-15);
  CHECK(gap(line()[spline({0, 1, 2, 3}, values)(x + 1)](0.5), 0.75 + 2.25i) < 1e-13);
}

TEST_CASE("real, imag and conj keep a problem linear") {
  STATIC_REQUIRE(is_linear_v<decltype(d2(z) == 1i * x * conj(z) + real(z) - imag(2i * z) + c)>);
  STATIC_REQUIRE(is_linear_v<decltype(d2(z) == exp(1i * x) * z / (x + 1i) + norm(x + 1i) * z(0))>);
  STATIC_REQUIRE_FALSE(is_linear_v<decltype(d2(z) == norm(z))>);
  STATIC_REQUIRE_FALSE(is_linear_v<decltype(d2(y) == abs(z))>);
  STATIC_REQUIRE_FALSE(is_linear_v<decltype(d2(z) == c * z)>);
  STATIC_REQUIRE(order_v<decltype(d1(1i * x * d1(z)) == 0)> == 2);
}

TEST_CASE("any callable may give complex values") {
  const auto plain = [](double s) { return Complex(s, 1); };
  const std::function<Complex(double)> wrapped = plain;
  const auto generic = [](auto s) { return exp(2i * s) / (s + 1i); };
  const auto of_two = [](double a, double b) { return Complex(a * b, a); };
  CHECK(gap(line()[(x + 2 * plain - wrapped * 1i)(0.5)], 0.5 + (2.0 - 1i) * plain(0.5)) < 1e-15);
  CHECK(gap(line()[d2(generic)(0)], -4.0 / 1i - 4i / (1i * 1i) + 2.0 / (1i * 1i * 1i)) < 1e-14);
  CHECK(gap(line()[fredholm(fn(of_two)(x, t) * z(t))](1), 2i * start + heading * 2.0 / 3.0) <
        1e-12);
  CHECK(gap(line()[(std::complex<float>(0, 2) * z)(0)], 2i * start) < 1e-14);
}

TEST_CASE("complex expressions print as they are typed") {
  CHECK(to_string(d2(z) + (2.0 - 3i) * conj(z) == 1i * norm(z) + abs(c)) ==
        "d2(z) + (2 - 3i)*conj(z) == 1i*norm(z) + abs(c)");
  CHECK(to_string(imag(z(0)) == integrate(real(z))) == "imag(z(0)) == integrate(real(z))");
}

namespace users_own {

using real = float;
constexpr int norm = 1;
constexpr int arg = 2;

}  // namespace users_own

TEST_CASE("the words for complex values clash with no name of the user's") {
  using namespace users_own;
  STATIC_REQUIRE(sizeof(real) + norm + arg == sizeof(float) + 3);
}
