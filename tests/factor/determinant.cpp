#include "step/iterate.hpp"
#include "support.hpp"

namespace {

/// Of the Jacobian at zero, on five panels.
template <class... Arguments>
int sign_of(const Arguments&... arguments) {
  detail::Model model = detail::build_model<detail::Purpose::solve>(arguments...);
  detail::Effort effort;
  detail::FiniteProblem problem(model, model.interval, effort);
  detail::Iterate iterate(detail::Grid(problem.layout, {0, 0.1, 0.35, 0.5, 0.9, 1}));
  REQUIRE_FALSE(iterate.evaluate(problem, nullptr));
  iterate.factor();
  return iterate.solver->determinant_sign();
}

}  // namespace

TEST_CASE("the sign of the determinant changes at each eigenvalue, with every solver") {
  const unknown_array<"c"> c(3);
  const auto signs = [&c](double load) {
    const auto wave = problem(on(0, 1), y(0) == 0, y(1) == 0);
    const auto each = [&](int i) {
      return problem(d2(c[i]) + (i == 1 ? load : -load) * c[i] == 50 * c[std::max(i - 1, 0)],
                     c[i](0) == 0, c[i](1) == 0);
    };
    return std::array{sign_of(d2(y) + load * y == 1, wave),
                      sign_of(d2(y) + load * y == 0 * integrate(y), wave),
                      sign_of(d2(y) + load * y == 1e-9 * fredholm(y(t)), wave),
                      sign_of(for_all(0, 3, each), on(0, 1))};
  };
  const std::array first = signs(1);
  for (int passed = 1; passed <= 8; ++passed) {
    const std::array later = signs((passed + 0.5) * (passed + 0.5) * pi * pi);
    for (std::size_t solver = 0; solver < first.size(); ++solver) {
      CHECK(later[solver] * first[solver] == (passed % 2 == 0 ? 1 : -1));
    }
  }
}
