#include "numeric/outer_eigenvalues.hpp"

#include "numeric/dense_spectrum.hpp"

namespace tiba::detail {
namespace {

/// So many steps of Arnoldi's method find the ends of an even spectrum to about a percent.
constexpr int krylov_size = 20;

/// A Ritz value whose residual is below this share of it stands for an eigenvalue.
constexpr double sharp_residual = 0.1;

/// A new direction this small beside the matrix is rounding, so the space is invariant.
constexpr double breakdown = 1e-10;

/// Each pass halves the logarithm of an imbalance, and a factor of two does no harm.
constexpr int most_balancing_passes = 30;
constexpr double balanced_factor = 1.1;

/// Osborne's scaling of all the states at once, so that their units do not matter.
void balance(SparseMatrix& block) {
  for (int pass = 0; pass < most_balancing_passes; ++pass) {
    Vector rows(block.size);
    Vector factors(block.size);
    for (const auto& [row, column, value] : block.entries) {
      rows[row] += row == column ? 0.0 : std::abs(value);
      factors[column] += row == column ? 0.0 : std::abs(value);
    }
    std::transform(factors.begin(), factors.end(), rows.begin(), factors.begin(),
                   [](double column, double row) {
                     return std::sqrt(std::sqrt(column)) / std::sqrt(std::sqrt(row));
                   });
    if (std::none_of(factors.begin(), factors.end(),
                     [](double f) { return std::max(f, 1 / f) > balanced_factor; })) {
      return;
    }
    for (auto& [row, column, value] : block.entries) {
      value *= factors[row] / factors[column];
    }
  }
}

void add_pair(std::vector<OuterEigenvalue>& all, const SparseMatrix& block) {
  std::array<double, 4> a{};
  for (const auto& [row, column, value] : block.entries) {
    a[2 * row + column] = value;
  }
  const double mean = (a[0] + a[3]) / 2;
  const double product = a[0] * a[3] - a[1] * a[2];
  const double discriminant = mean * mean - product;
  if (discriminant <= 0) {
    all.push_back({{mean, std::sqrt(-discriminant)}});
    return;
  }
  const double fast = mean + std::copysign(std::sqrt(discriminant), mean);
  all.insert(all.end(), {{fast}, {product / fast}});
}

void add_ritz_values(std::vector<OuterEigenvalue>& all, const SparseMatrix& block) {
  Noise noise(0);
  std::vector<Vector> basis;
  Vector next(block.size);
  std::generate(next.begin(), next.end(), [&noise] { return noise.away_from_zero(); });
  double rest = std::sqrt(dot(next, next));
  std::vector<Vector> columns;  // of the Hessenberg matrix
  for (double size = 0; count(basis) < krylov_size && rest > breakdown * size;) {
    add_scaled(basis.emplace_back(block.size), 1 / rest, next);
    std::fill(next.begin(), next.end(), 0.0);
    for (const auto& [row, column, value] : block.entries) {
      next[row] += value * basis.back()[column];
    }
    size = std::sqrt(dot(next, next));
    Vector& column = columns.emplace_back();
    for (const Vector& earlier : basis) {
      column.push_back(dot(earlier, next));
      add_scaled(next, -column.back(), earlier);
    }
    column.push_back(rest = std::sqrt(dot(next, next)));
  }
  const int steps = count(basis);
  Vector hessenberg;
  for (Vector& column : columns) {
    column.resize(steps);
    hessenberg.insert(hessenberg.end(), column.begin(), column.end());
  }
  const DenseSpectrum ritz = dense_spectrum(hessenberg, steps, true);
  for (int k = 0; k < count(ritz.values); ++k) {
    all.push_back({ritz.values[k], rest * std::abs(ritz.vectors[(k + 1) * steps - 1]) <
                                       sharp_residual * std::abs(ritz.values[k])});
  }
}

}  // namespace

std::vector<OuterEigenvalue> outer_eigenvalues(const SparseMatrix& matrix, double negligible) {
  std::vector<OuterEigenvalue> all;
  if (has_radius_below(matrix, negligible)) {
    return all;
  }
  for (SparseMatrix& block : Blocks({&matrix, 1}).of(matrix)) {
    if (block.size <= 2) {
      add_pair(all, block);
      continue;
    }
    balance(block);
    if (has_radius_below(block, negligible)) {
      continue;
    }
    if (block.size > krylov_size) {
      add_ritz_values(all, block);
      continue;
    }
    for (const std::complex<double> value :
         dense_spectrum(block.dense(), block.size, false).values) {
      all.push_back({value});
    }
  }
  return all;
}

}  // namespace tiba::detail
