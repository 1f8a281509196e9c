#include "system/rates.hpp"

#include "support.hpp"

using namespace tiba::detail;

namespace {

/// Calls `check` with the problem's equations, evaluated on these panels.
template <class P>
void with_system(const P& bvp, const Vector& edges, const std::function<void(System&)>& check) {
  Model model = build_model<tiba::detail::Purpose::solve>(bvp);
  const Layout layout(model, false, {});
  System system(Grid(layout, edges));
  REQUIRE_FALSE(system.evaluate(nullptr));
  check(system);
}

/// Of the equation whose characteristic roots are a, b and c.
Rates cubic_rates(double a, double b, double c, double negligible) {
  Rates rates;
  with_system(
      problem(d3(y) == (a + b + c) * d2(y) - (a * b + b * c + a * c) * d1(y) + a * b * c * y,
              on(0, 1), y(0) == 0, y(1) == 0, d1(y)(0) == 1),
      {0, 1}, [&](const System& system) { rates = local_rates(system, 0, 0, negligible); });
  return rates;
}

}  // namespace

TEST_CASE("every rate above the negligible is found, whether one root is large or several are") {
  CHECK_THAT(cubic_rates(-1e4, 2, -3, 50).decaying, near(1e4, 1e-3));
  CHECK_THAT(cubic_rates(400, 20, -30, 50).growing, near(400, 1e-2));
  const Rates both = cubic_rates(-1e4, 200, -3, 50);
  CHECK_THAT(both.decaying, near(1e4, 1e-2));
  CHECK_THAT(both.growing, near(200, 2e-2));
}

TEST_CASE("the sum of the rates is the trace of the first-order form") {
  with_system(problem(2 * d2(y) + 6 * d1(y) == y, on(0, 1), y(0) == 0, y(1) == 1), {0, 1},
              [](const System& system) { CHECK(sum_of_rates(system, 0, 3) == -3.0); });
  with_system(problem(d2(u) + d1(v) == 5 * d1(u) + v, d1(v) == 7 * v + u + d1(u), on(0, 1),
                      u(0) == 0, u(1) == 1, v(0) == 0),
              {0, 1}, [](const System& system) {
                CHECK_THAT(sum_of_rates(system, 0, 3).value_or(0), near(4 + 7, 1e-14));
              });
  with_system(problem(0 * d2(y) == d1(y), on(0, 1), y(0) == 0, y(1) == 1), {0, 1},
              [](const System& system) { CHECK_FALSE(sum_of_rates(system, 0, 3)); });
}

TEST_CASE("panels have the same rows only if their widths and all their coefficients agree") {
  const Vector edges{0, 0.25, 0.5, 1};
  with_system(problem(d2(y) == 3 * y + x, on(0, 1), y(0) == 0, y(1) == 1), edges,
              [](const System& system) {
                CHECK(system.have_same_rows(0, 1));
                CHECK_FALSE(system.have_same_rows(1, 2));
              });
  const auto differ = [](const System& system) { CHECK_FALSE(system.have_same_rows(0, 1)); };
  with_system(problem(d2(y) == x * y, on(0, 1), y(0) == 0, y(1) == 1), edges, differ);
  with_system(problem(d2(y) == x * d1(y), on(0, 1), y(0) == 0, y(1) == 1), edges, differ);
  with_system(problem((1 + x) * d2(y) == y, on(0, 1), y(0) == 0, y(1) == 1), edges, differ);
  with_system(problem(d2(y) == y + k * x, on(0, 1), y(0) == 0, y(1) == 1, y(0.5) == 0), edges,
              differ);
}
