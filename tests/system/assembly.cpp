#include "factor/dense_solver.hpp"
#include "paper/uniform_basis.hpp"
#include "step/iterate.hpp"
#include "system/jacobian.hpp"
#include "vectors.hpp"

using namespace tiba::detail;

namespace {

/// The Jacobian from Jets against central differences, and the solver against that Jacobian.
void check_linearization(Grid grid, std::unique_ptr<LinearSolver> solver = nullptr) {
  Iterate iterate(std::move(grid), std::move(solver));
  System& system = iterate.system;
  const int size = system.size();
  Vector dofs = random_vector(size, 1, 0.05);
  const Vector direction = random_vector(size, 2);
  const auto residual_at = [&](double step) {
    Vector moved = dofs;
    add_scaled(moved, step, direction);
    REQUIRE_FALSE(system.evaluate(&moved));
    return system.residual;
  };
  Vector differences(size);
  add_scaled(differences, 5e5, residual_at(1e-6));
  add_scaled(differences, -5e5, residual_at(-1e-6));
  residual_at(0);

  Vector applied;
  apply_jacobian(system, direction, applied);
  CHECK(relative_gap(applied, differences) < 1e-8);
  CHECK(relative_gap(product(dense_jacobian(system), direction), applied) < 1e-13);
  iterate.factor();
  CHECK(relative_gap(iterate.solve(applied), direction) < 1e-8);
}

template <class P>
void check_on_panels(const P& bvp) {
  Model model = build_model<tiba::detail::Purpose::solve>(bvp);
  const Layout layout(model, false, {});
  check_linearization(Grid(layout, {0, 0.1, 0.3, 0.5, 0.7, 1}));
}

}  // namespace

TEST_CASE("Jet Jacobians agree with finite differences on panels") {
  const auto rate = [](auto s) { return s / (2 + s * s); };
  check_on_panels(problem(d2(y) == sin(y) * d1(y) + fn(rate)(y) * x, on(0, 1),
                          exp(y(0)) == d1(y)(0), y(1) == 1));
  check_on_panels(problem(d3(y) == u * u + k * x + y(0.4), d1(u) == exp(y) + integrate(u * y),
                          on(0, 1), y(0) == y(1), d1(y)(0.6) == u(0.2),
                          integrate(k * k * y + y) == 1, u(1) == k, d2(y)(0) == 0));
  check_on_panels(problem(d2(y) == y, on(0, 1), y(0) == 0, y(1) == 0,
                          left(y * y + y, 0.5) == right(y, 0.5),
                          left(d1(y), 0.5) == 2 * right(d1(y), 0.5)));
  check_on_panels(
      problem(d1(y) == volterra(sin(y(t) + y) / sqrt(x - t)) * fredholm(k * d1(y)(t)) + k, on(0, 1),
              y(0) == 0, y(1) == 1));
}

TEST_CASE("Jet Jacobians agree with finite differences on the uniform grid", "[with_fftw]") {
  const auto bvp =
      problem((2 + sin(y)) * d2(y) == exp(y) * d1(y), on(1, 3), y(1) == d1(y)(3), y(3) == 1);
  Model model = build_model<tiba::detail::Purpose::solve>(bvp);
  const Layout layout(model, false, {});
  const UniformGeometry geometry(model.interval, {.margin = 1.0}, 32);
  const UniformBasis basis(geometry);
  check_linearization(uniform_cell(layout, geometry, basis), make_dense_solver());
}
