#include "step/iterate.hpp"

#include "step/direct.hpp"
#include "support.hpp"
#include "system/conversion.hpp"

TEST_CASE("each unknown of a system meets the tolerance on its own scale") {
  const auto sol = solve(d2(u) == -1e24 * v, d1(v) == 1e-24 * d1(u), y == u * 1e-12 + 1, on(0, 1),
                         u(0) == 0, u(1) == 1e12 * std::sin(1), v(0) == 0);
  CHECK_THAT(sol[u(0.5)], near(1e12 * std::sin(0.5)));
  CHECK_THAT(sol[v(0.5)], near(1e-12 * std::sin(0.5)));
  CHECK_THAT(sol[y(0.5)], near(1 + std::sin(0.5)));
}

TEST_CASE("an unknown or a parameter that is zero does not cause a refusal") {
  const auto sol = solve(d2(u) == v - sin(x) + k, d1(v) == cos(x), on(0, 1), u(0) == 0, u(1) == 0,
                         d1(u)(0) == 0, v(0) == 0);
  CHECK_THAT(sol[u(0.5)], near(0, 1e-13));
  CHECK_THAT(sol[k], near(0, 1e-13));
}

TEST_CASE("a panel that survives a refinement is not evaluated again") {
  using namespace tiba::detail;
  int calls = 0;
  const auto source = [&calls](double s) { return ++calls, std::exp(s); };
  const auto bvp = problem(d2(y) == source, on(0, 1), y(0) == 1, y(1) == std::exp(1));
  Model model = build_model<tiba::detail::Purpose::solve>(bvp);
  Effort effort;
  FiniteProblem finite(model, model.interval, effort);
  auto iterate = make_iterate(Grid(finite.layout, {0, 0.25, 0.5, 1}));
  REQUIRE(solve_linear(finite, *iterate, false).converged);

  calls = 0;
  iterate = moved_to(std::move(iterate), {0, 0.125, 0.25, 0.5, 1});
  REQUIRE(solve_linear(finite, *iterate, false).converged);
  CHECK(calls == 2 * panel_nodes);
  const Profile profile = to_profile(iterate->grid(), iterate->dofs, false);
  for (const double at : {0.1, 0.2, 0.4, 0.8}) {
    CHECK_THAT(value_at(*profile.unknowns[0], at), near(std::exp(at), 1e-13));
  }
}
