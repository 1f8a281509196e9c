// Modes that decide a solution though they do not show in it: in valleys, at walls and in cavities.
#include "support.hpp"

namespace {

/// Right at one point, or refused for a turning point.
void check_right_or_refused(const Solution& sol, double at, double value) {
  INFO(sol);
  if (sol) {
    CHECK_THAT(sol(at), near(value, 1e-7));
  } else {
    CHECK(sol.status() == Status::inaccurate);
    CHECK(mentions(sol.report().message, "turning point"));
  }
}

}  // namespace

TEST_CASE("a plateau between two layers is right, or refused for its turning point") {
  // By symmetry, or else the nearer end decides: y' is a multiple of exp(x^2 / 2 eps).
  const auto plateau = [](double eps, double from, double first) {
    return try_solve(eps * d2(y) - x * d1(y) == 0, on(from, 1), y(from) == first, y(1) == 2);
  };
  for (const double eps : {1e-3, 1e-4, 1e-6, 1e-9}) {
    check_right_or_refused(plateau(eps, -1, 0), 0, 1);
    check_right_or_refused(plateau(eps, -1.1, 1), 0, 2);
  }
  // A valley of 170 e-folds is followed all the way.
  CHECK_THAT(plateau(3e-3, -1, 0)(0.5), near(1));
}

TEST_CASE("a particle leaves a symmetric double well by either end alike") {
  for (const double eps : {0.03, 0.005, 1e-3, 1e-6}) {
    const auto sol =
        try_solve(eps * d2(y) + (x - x * x * x) * d1(y) == 0, on(-2, 2), y(-2) == 0, y(2) == 1);
    check_right_or_refused(sol, 0, 0.5);
    check_right_or_refused(sol, 1, 0.5);
  }
}

TEST_CASE("a valley is found in a system, and in a nonlinear problem's linearization") {
  for (const double eps : {3e-3, 1e-4, 1e-8}) {
    check_right_or_refused(
        try_solve(eps * d1(u) == v, eps * d1(v) == x * v, on(-1, 1.1), u(-1) == 3, u(1.1) == 2), 0,
        3);
  }
  // exp(y) obeys the linear equation.
  const auto sol = try_solve(1e-4 * (d2(y) + d1(y) * d1(y)) == x * d1(y), on(-1, 1), y(-1) == 0,
                             y(1) == std::log(3.0));
  CHECK((!sol || std::abs(sol(0) - std::log(2.0)) < 1e-7));
}

TEST_CASE("a turning point that passes nothing on is solved, however thin") {
  // An odd solution. The factor of y is no eigenvalue of the valley, which are the integers.
  const auto sol =
      solve(1e-8 * d2(y) - x * d1(y) + 0.5 * y == 0, on(-1, 1), y(-1) == -1, y(1) == 1);
  CHECK_THAT(sol(0.5), near(0, 1e-7));
  CHECK_THAT(sol(1 - 1e-8), near(std::exp(-1), 1e-6));
}

TEST_CASE("a solution that vanishes at an inner singular point may go on in many ways") {
  const auto vanishing = [](double power, double blur) {
    const auto z = x - 0.3;
    return try_solve((z * z + blur * blur) * d1(y) == power * z * y, on(0, 1),
                     y(1) == (blur > 0 ? 1 : 0));
  };
  CHECK(mentions(vanishing(1.5, 0).report().message, "many ways"));
  CHECK_THAT(vanishing(1.5, 1e-3)(0), near(std::pow(0.090001 / 0.490001, 0.75)));
}

TEST_CASE("a faint source that must escape against the flow is not lost at a reflecting wall") {
  // y(0) is 1 + source * eps * exp(1 / eps) to leading order.
  const auto escape = [](double eps) {
    return try_solve(eps * d2(y) - d1(y) == -1e-12, on(0, 1), d1(y)(0) == 0, y(1) == 1);
  };
  CHECK_THAT(escape(0.03)(0), near(1 + 1e-12 * (0.03 * std::expm1(1 / 0.03) - 1), 1e-7));
  CHECK_FALSE(escape(1e-4));
}

TEST_CASE("a cavity that is nearly in tune fills through opaque barriers") {
  // cos(wave x) inside, joined to the exponentials of the barriers.
  const double wave = 59.25 * pi;
  const double decay = wave * (1 + 1e-6);
  const double end = 1 + 20 / decay;
  const double rising = (std::cos(wave) - wave / decay * std::sin(wave)) / 2;
  const double at_end = rising * std::exp(20) + (std::cos(wave) - rising) * std::exp(-20);
  const auto sol = solve(d2(y) + where(x > -1 && x < 1, wave * wave, -decay * decay) * y == 0,
                         on(-end, end), y(-end) == 1, y(end) == 1, tolerance(1e-6));
  CHECK_THAT(sol(0), near(1 / at_end, 1e-3));
}

TEST_CASE("a step where the leading coefficient nearly vanishes is found") {
  const double width = 1e-10;
  for (const double from : {-0.37, 0.0}) {
    const auto sol = solve((x * x + width * width) * d1(y) == width, on(from, 1),
                           y(from) == std::atan(from / width), tolerance(1e-5));
    CHECK_THAT(sol(1), near(pi / 2, 1e-4));
  }
}

TEST_CASE("a solution may grow until its square overflows") {
  CHECK_THAT(solve(d1(y) == 400 * y, on(0, 1), y(0) == 1)(1), near(std::exp(400)));
}
