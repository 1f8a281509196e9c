#include "grid/uniform_basis.hpp"
#include "solve/iterate.hpp"
#include "support.hpp"

using namespace tiba::detail;

namespace {

Vector random_vector(int size, int seed, double scale = 1) {
  Noise noise(seed);
  Vector values(size);
  std::generate(values.begin(), values.end(), [&] { return scale * noise.next(); });
  return values;
}

double relative_gap(Vector a, const Vector& b) {
  add_scaled(a, -1, b);
  return largest(a) / largest(b);
}

/// The Jacobian from Jets against central differences, and the solver against that Jacobian.
void check_linearization(Grid grid) {
  Iterate iterate(std::move(grid));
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
  system.apply(direction, applied);
  CHECK(relative_gap(applied, differences) < 1e-8);
  const Vector dense = system.dense_jacobian();
  Vector multiplied(size);
  for (int c = 0; c < size; ++c) {
    add_scaled(multiplied.data(), direction[c], &dense[static_cast<std::size_t>(c) * size], size);
  }
  CHECK(relative_gap(multiplied, applied) < 1e-13);
  iterate.factor();
  CHECK(relative_gap(iterate.solve(applied), direction) < 1e-8);
}

template <class P>
void check_on_panels(const P& bvp) {
  Model model = build_model<false>(bvp);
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

TEST_CASE("Jet Jacobians agree with finite differences on the uniform grid") {
  const auto bvp =
      problem((2 + sin(y)) * d2(y) == exp(y) * d1(y), on(1, 3), y(1) == d1(y)(3), y(3) == 1);
  Model model = build_model<false>(bvp);
  const Layout layout(model, false, {});
  const UniformGeometry geometry(model.interval, {.margin = 1.0}, 32);
  const UniformBasis basis(geometry);
  check_linearization(uniform_cell(layout, geometry, basis));
}

TEST_CASE("every instruction set solves a wide system and sums a series") {
  for (const Simd* loops : available_simd()) {
    for (const int rows : {16, 48}) {
      const int columns = rows + 3;
      const Vector matrix = random_vector(rows * columns, 3);
      const Vector right_side = random_vector(rows, 4);
      Vector factors = matrix;
      Vector reduced = right_side;
      Vector inverse(rows);
      std::vector<int> order(columns);
      const Elimination job{factors.data(), order.data(), inverse.data()};
      REQUIRE(loops->eliminate(&job, 1, rows, columns));
      loops->substitute(factors.data(), rows, reduced.data());
      Vector solution(columns);
      for (int r = 0; r < rows; ++r) {
        solution[order[r]] = reduced[r] * inverse[r];
      }
      loops->multiply(matrix.data(), rows, columns, solution.data(), 1, reduced.data());
      CHECK(relative_gap(reduced, right_side) < 1e-13);
    }
    const Vector points = random_vector(panel_nodes, 5);
    Series24 series{};
    Series24 moments{};
    Vector values(panel_nodes);
    series[23] = 1;
    loops->sum_series(series.data(), points.data(), panel_nodes, values.data());
    loops->add_moments(points.data(), values.data(), moments.data());
    CHECK_THAT(values[5], near(std::cos(23 * std::acos(points[5])), 1e-12));
    CHECK_THAT(moments[23], near(dot(values.data(), values.data(), panel_nodes), 1e-12));
    const Vector matrix = random_vector(panel_nodes * (panel_nodes + 1), 6);
    const std::array<const double*, 2> matrices{nullptr, matrix.data()};
    const std::array<const double*, 2> weights{points.data(), values.data()};
    const std::array factors{2.0, 3.0};
    Vector block(matrix.size());
    loops->assemble(1, matrices.data(), weights.data(), factors.data(), block.data(), panel_nodes);
    CHECK_THAT(block[17], near(2 * points[1] + 3 * values[1] * matrix[17], 1e-14));
    CHECK_THAT(block.back(), near(3 * values[15] * matrix.back(), 1e-14));
    CHECK(loops->largest_product(matrix.data(), 1, factors.data()) ==
          2 * largest(matrix.data(), panel_nodes));
  }
}
