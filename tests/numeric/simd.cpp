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
    for (const int rows : {16, 32, 48}) {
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
