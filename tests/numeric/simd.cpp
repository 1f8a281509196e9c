#include "numeric/simd.hpp"

#include "numeric/chebyshev.hpp"
#include "vectors.hpp"

using namespace tiba::detail;

TEST_CASE("every instruction set combines columns and measures a row") {
  for (const Simd* loops : available_simd()) {
    constexpr int sum_count = 11;
    const Vector vectors = random_vector(2 * panel_nodes, 1);
    const Vector factors = random_vector(2 * sum_count, 2);
    const std::array addends{Addend{vectors.data(), factors.data()},
                             Addend{&vectors[panel_nodes], &factors[1]}};
    std::vector<Vector> sums(sum_count, Vector(panel_nodes, 1.0));
    std::array<double*, sum_count> places{};
    std::transform(sums.begin(), sums.end(), places.begin(),
                   [](Vector& sum) { return sum.data(); });
    loops->combine(addends.data(), 2, 2, places.data(), sum_count);
    for (int j = 0; j < sum_count; ++j) {
      CHECK(std::abs(sums[j][13] - 1 - factors[2 * j] * vectors[13] -
                     factors[2 * j + 1] * vectors[29]) < 1e-14);
    }
    for (const int peak : {3, 19}) {
      Vector row(20, 0.0);
      row[0] = 100;
      row[peak] = -50;
      CHECK_THAT(loops->add_and_measure(row.data(), 2, vectors.data(), 20),
                 near(50 - 2 * vectors[peak]));
      CHECK_THAT(row[0], near(100 + 2 * vectors[0]));
    }
  }
}

TEST_CASE("every instruction set solves a wide system and sums a series") {
  for (const Simd* loops : available_simd()) {
    for (const int rows : {16, 32}) {
      const int columns = rows + 3;
      const Vector matrix = random_vector(rows * columns, 3);
      const Vector right_side = random_vector(rows, 4);
      Vector factors = matrix;
      Vector reduced(rows);
      Vector inverse(rows);
      std::vector<int> order(columns);
      const Elimination job{factors.data(), order.data(), inverse.data()};
      REQUIRE(loops->eliminate(&job, 1, rows, columns));
      loops->substitute(factors.data(), rows, right_side.data(), reduced.data());
      Vector solution(columns);
      for (int r = 0; r < rows; ++r) {
        solution[order[r]] = reduced[r] * inverse[r];
      }
      CHECK(relative_gap(product(matrix, solution), right_side) < 1e-13);
    }
    const Vector points = random_vector(panel_nodes, 5);
    Series24 series{};
    Series24 moments{};
    Vector values(panel_nodes);
    series[23] = 1;
    loops->sum_series(series.data(), points.data(), panel_nodes, values.data());
    loops->add_moments(points.data(), values.data(), moments.data());
    CHECK_THAT(values[5], near(std::cos(23 * std::acos(points[5])), 1e-12));
    Vector on_a_part(panel_nodes);
    loops->sum_series_on(series.data(), points.data(), 0.5, 0.25, on_a_part.data());
    CHECK_THAT(on_a_part[14], near(std::cos(23 * std::acos(0.5 + points[14] / 4)), 1e-12));
    CHECK_THAT(moments[23], near(dot(values.data(), values.data(), panel_nodes), 1e-12));
    const Vector matrix = random_vector(panel_nodes * (panel_nodes + 1), 6);
    const std::array factors{2.0, 3.0};
    Vector block = random_vector(count(matrix), 7);
    const Vector before = block;
    loops->add_weighted(matrix.data(), panel_nodes + 1, points.data(), 5, block.data(),
                        panel_nodes);
    CHECK_THAT(block.back(), near(before.back() + 5 * points[15] * matrix.back(), 1e-14));
    CHECK(loops->largest_product(matrix.data(), 1, factors.data()) ==
          2 * largest(matrix.data(), panel_nodes));
  }
}

TEST_CASE("every instruction set assembles the block of each order") {
  std::array<Vector, 5> matrices;
  std::array<Vector, 5> weights;
  std::array<const double*, 5> matrix_starts{};
  std::array<const double*, 5> weight_starts{};
  for (int depth = 0; depth < 5; ++depth) {
    matrices[depth] = random_vector(panel_nodes * (panel_nodes + depth), 20 + depth);
    weights[depth] = random_vector(panel_nodes, 30 + depth);
    matrix_starts[depth] = matrices[depth].data();
    weight_starts[depth] = weights[depth].data();
  }
  const Vector factors = random_vector(5, 40);
  for (int order = 1; order < 5; ++order) {
    Vector expected(matrices[order].size());
    for (int row = 0; row < panel_nodes; ++row) {
      expected[row * (panel_nodes + 1)] = factors[0] * weights[0][row];
    }
    for (int depth = 1; depth <= order; ++depth) {
      for (int i = 0; i < count(matrices[depth]); ++i) {
        expected[i] += factors[depth] * weights[depth][i % panel_nodes] * matrices[depth][i];
      }
    }
    for (const Simd* loops : available_simd()) {
      Vector block(expected.size(), 1.0);
      loops->assemble(order, matrix_starts.data(), weight_starts.data(), factors.data(),
                      block.data(), panel_nodes);
      CHECK(relative_gap(block, expected) < 1e-14);
    }
  }
}

TEST_CASE("every instruction set multiplies by a matrix, and takes derivatives") {
  for (const Simd* loops : available_simd()) {
    for (const int rows : {4, 8, panel_nodes, series_terms}) {
      for (const int columns : {3, 16, 19}) {
        const Vector matrix = random_vector(rows * columns, 7);
        const Vector vector = random_vector(columns, 8);
        Vector out(rows);
        loops->multiply(matrix.data(), rows, columns, vector.data(), -1, out.data());
        negate(out);
        CHECK(relative_gap(out, product(matrix, vector)) < 1e-14);
      }
    }
    const Vector once = random_vector(panel_nodes * (panel_nodes + 1), 9);
    const Vector twice = random_vector(panel_nodes * (panel_nodes + 2), 10);
    const std::array<const double*, 3> matrices{nullptr, once.data(), twice.data()};
    const Vector dofs = random_vector(panel_nodes + 2, 11);
    Vector slots(3 * panel_nodes);
    loops->derivatives(2, matrices.data(), dofs.data(), 3, slots.data());
    CHECK_THAT(slots[7], near(product(twice, dofs)[7], 1e-13));
    CHECK_THAT(slots[panel_nodes + 7],
               near(3 * product(once, Vector(dofs.begin(), dofs.end() - 1))[7], 1e-13));
    CHECK_THAT(slots[2 * panel_nodes + 7], near(9 * dofs[7], 1e-15));
  }
}

TEST_CASE("every instruction set notices and bounds what is not finite") {
  for (const Simd* loops : available_simd()) {
    Vector values(2 * panel_nodes, 1e308);
    CHECK(loops->all_finite(values.data(), count(values)));
    for (double& value : values) {
      for (const double bad : {unbounded, std::nan("")}) {
        value = bad;
        CHECK_FALSE(loops->all_finite(values.data(), count(values)));
      }
      value = 1;
    }
    constexpr int size = 11;
    Vector matrix = random_vector(size * size, 12);
    const Vector rows = random_vector(size, 13);
    const Vector columns(size, 2.0);
    matrix[0] = matrix[size - 1] = std::nan("");
    matrix[1] = -1e9 / rows[1];
    Vector scaled(matrix.size());
    loops->scale_square(matrix.data(), size, rows.data(), columns.data(), 50, scaled.data());
    CHECK(scaled[0] == 50);
    CHECK(scaled[1] == -50);
    CHECK(scaled[size - 1] == 50);
    for (int k = size; k < size * size; ++k) {
      CHECK_THAT(scaled[k], near(2 * rows[k % size] * matrix[k], 1e-15));
    }
  }
}
