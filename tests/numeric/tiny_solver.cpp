#include "numeric/tiny_solver.hpp"

#include "numeric/small_cholesky.hpp"
#include "vectors.hpp"

using namespace tiba::detail;

namespace {

using Cholesky = SmallCholesky<2>;

Vector cholesky_solution(const Vector& matrix, const Vector& right_side, Vector& work) {
  const int size = count(right_side);
  const auto stride = Cholesky::stride_for(size);
  Vector bordered(stride * size);
  for (int c = 0; c < size; ++c) {
    std::copy_n(&matrix[c * right_side.size()], size, &bordered[c * stride]);
    bordered[c * stride + size] = right_side[c];
  }
  work.resize(stride * (size + 1));
  Cholesky::solve(bordered.data(), size, work.data());
  return {work.begin() + size * stride, work.begin() + size * stride + size};
}

/// The equations exp(z[i]) + z[i + 1] / 4 = b[i], in a ring.
struct Ring {
  static double solution(int i) { return std::sin(i + 1) / 3; }

  static bool try_step(void* context, const double* variables, double* residuals) {
    Ring& ring = *static_cast<Ring*>(context);
    ring.point.assign(variables, variables + ring.point.size());
    ring.write_residuals(residuals);
    return ++ring.steps < ring.wanted_steps;
  }

  static bool linearize(void* context, double* residuals, double* jacobian) {
    const Ring& ring = *static_cast<Ring*>(context);
    const int size = count(ring.point);
    ring.write_residuals(residuals);
    std::fill_n(jacobian, size * size, 0.0);
    for (int i = 0; i < size; ++i) {
      jacobian[i * size + i] += std::exp(ring.point[i]);
      jacobian[(i + 1) % size * size + i] += 0.25;
    }
    return true;
  }

  void write_residuals(double* residuals) const {
    for (int i = 0; i < count(point); ++i) {
      const int next = (i + 1) % count(point);
      residuals[i] =
          std::exp(point[i]) - std::exp(solution(i)) + (point[next] - solution(next)) / 4;
    }
  }

  void run(int max_steps) {
    run_tiny_solver({count(point), max_steps, 1e8, this, try_step, linearize});
  }

  Vector point;
  int wanted_steps;
  int steps = 0;
};

}  // namespace

TEST_CASE("Cholesky's method solves a system of every size, and can use its work space again") {
  for (int size = 1; size <= most_tiny_variables; ++size) {
    Vector work;
    for (const int seed : {1, 2}) {
      const Vector root = random_vector(size * size, seed);
      Vector matrix(root.size());
      for (int k = 0; k < size * size; ++k) {
        matrix[k] = dot(root.data() + k / size * size, root.data() + k % size * size, size) +
                    (k / size == k % size ? 1 : 0);
      }
      const Vector exact = random_vector(size, 3);
      CHECK(relative_gap(cholesky_solution(matrix, product(matrix, exact), work), exact) < 1e-12);
    }
  }
}

TEST_CASE("Cholesky's method leaves out a direction in which the matrix is not positive") {
  Vector work;
  CHECK(cholesky_solution({2, 0, 0, 0, -1, 0, 0, 0, 4}, {2, 5, 8}, work) == Vector{1, 0, 2});
}

TEST_CASE("TinySolver converges at each size, and stops when it is told to") {
  for (const int size : {1, 7, 8, 18, most_tiny_variables}) {
    Ring ring{Vector(size), 8};
    ring.run(100);
    CHECK(ring.steps <= 8);
    for (int i = 0; i < size; ++i) {
      CHECK_THAT(ring.point[i], near(Ring::solution(i), 1e-10));
    }
  }
  Ring asked{Vector(5), 2};
  asked.run(100);
  CHECK(asked.steps == 2);
  Ring limited{Vector(5), 100};
  limited.run(3);
  CHECK(limited.steps == 3);
}
