#include "numeric/real_parts.hpp"

#include "numeric/dense_spectrum.hpp"
#include "vectors.hpp"

using namespace tiba::detail;

namespace {

void check_real_parts(Vector matrix, Vector expected, double accuracy) {
  const Small<double> parts = real_parts_of_eigenvalues(matrix, count(expected));
  REQUIRE(parts.size() == expected.size());
  Vector found(parts.begin(), parts.end());
  std::sort(found.begin(), found.end());
  std::sort(expected.begin(), expected.end());
  CHECK(relative_gap(found, expected) < accuracy);
}

/// Of r^n + c[0] r^(n-1) + ...
Vector companion(const Vector& coefficients) {
  const std::size_t size = coefficients.size();
  Vector matrix(size * size);
  std::transform(coefficients.begin(), coefficients.end(), matrix.begin(), std::negate());
  for (std::size_t i = 1; i < size; ++i) {
    matrix[i * size + i - 1] = 1;
  }
  return matrix;
}

}  // namespace

TEST_CASE("the real parts of eigenvalues agree with Eigen's at any scale") {
  for (int size = 1; size <= 12; ++size) {
    for (int seed = 0; seed < 20; ++seed) {
      Vector expected;
      const double scale = std::pow(1e25, seed - 10);
      for (const auto value :
           dense_spectrum(random_vector(size * size, seed), size, false).values) {
        expected.push_back(scale * value.real());
      }
      check_real_parts(random_vector(size * size, seed, scale), expected, 1e-10);
    }
  }
}

TEST_CASE("the real parts are found where the usual shifts cycle, and for repeated eigenvalues") {
  for (int size = 3; size <= 9; ++size) {
    Vector coefficients(size);
    coefficients.back() = -1;
    Vector roots_of_unity;
    for (int i = 0; i < size; ++i) {
      roots_of_unity.push_back(std::cos(2 * pi * i / size));
    }
    check_real_parts(companion(coefficients), roots_of_unity, 1e-12);
  }
  check_real_parts(companion({0, -2, 0, 1}), {-1, -1, 1, 1}, 1e-6);
  check_real_parts(companion({-4, 6, -4, 1}), {1, 1, 1, 1}, 1e-3);
}
