#include "numeric/growth_rates.hpp"

#include <functional>

#include "numeric/real_parts.hpp"

namespace tiba::detail {
namespace {

/// A difference this small beside its terms is their rounding.
constexpr double cancelled = 100 * epsilon;
/// Rounding splits a double eigenvalue by about 1e-8 of the largest.
constexpr double split_by_rounding = 1e-6;
/// Each pass evens out a state with its neighbours, and rough balance is enough.
constexpr int balancing_passes = 8;
constexpr double even_ratio = 2;

double difference(double a, double b) {
  return std::abs(a - b) > cancelled * std::abs(a) ? a - b : 0.0;
}

void add_pair(Small<double>& rates, double a, double b, double c, double d) {
  const double mean = difference(a, -d) / 2;
  const double product = difference(a * d, b * c);
  const double discriminant = mean * mean - product;
  const double fast = mean + std::copysign(std::sqrt(std::max(0.0, discriminant)), mean);
  rates.insert(rates.end(), {fast, discriminant > 0 ? product / fast : mean});
}

/// Osborne's scaling, for a matrix in which every state leads to every other.
void balance(std::span<double> matrix, int size) {
  for (int step = 0, settled = 0; step < balancing_passes * size && settled < size; ++step) {
    const int i = step % size;
    double row = 0;
    double column = 0;
    for (int j = 0; j < size; ++j) {
      row += j == i ? 0.0 : std::abs(matrix[i * size + j]);
      column += j == i ? 0.0 : std::abs(matrix[j * size + i]);
    }
    if (row < even_ratio * column && column < even_ratio * row) {
      ++settled;
      continue;
    }
    settled = 1;
    const double factor = std::sqrt(column) / std::sqrt(row);
    const double inverse = 1 / factor;
    for (int j = 0; j < size; ++j) {
      matrix[i * size + j] *= j == i ? 1 : factor;
      matrix[j * size + i] *= j == i ? 1 : inverse;
    }
  }
}

void add_block(Small<double>& rates, std::span<const double> matrix, int size,
               const Small<int>& states) {
  const auto entry = [&](int i, int j) { return matrix[states[i] * size + states[j]]; };
  if (states.size() == 1) {
    rates.push_back(entry(0, 0));
  } else if (states.size() == 2) {
    add_pair(rates, entry(0, 0), entry(0, 1), entry(1, 0), entry(1, 1));
  } else {
    Small<double, 64> storage(states.size() * states.size(), boost::container::default_init);
    const std::span block(storage.data(), storage.size());
    for (int i = 0; i < count(states); ++i) {
      for (int j = 0; j < count(states); ++j) {
        block[i * count(states) + j] = entry(i, j);
      }
    }
    balance(block, count(states));
    if (!all_finite(block.data(), count(block))) {
      return;
    }
    const double noise = split_by_rounding * largest(block);
    for (const double rate : real_parts_of_eigenvalues(block, count(states))) {
      rates.push_back(std::abs(rate) > noise ? rate : 0.0);
    }
  }
}

/// States that do not drive each other both ways have separate eigenvalues, which keeps a slow
/// rate exact beside a fast one.
void add_blocks(Small<double>& rates, std::span<const double> matrix, int size) {
  Small<char, 64> leads(matrix.size(), boost::container::default_init);
  std::transform(matrix.begin(), matrix.end(), leads.begin(),
                 [](double entry) { return static_cast<char>(entry != 0); });
  for (int i = 0; i < size; ++i) {
    leads[i * size + i] = 1;
  }
  for (int via = 0; via < size; ++via) {
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < size && leads[i * size + via] != 0; ++j) {
        leads[i * size + j] = std::max(leads[i * size + j], leads[via * size + j]);
      }
    }
  }
  for (int i = 0; i < size; ++i) {
    Small<int> states;
    for (int j = 0; j < size; ++j) {
      if (leads[i * size + j] != 0 && leads[j * size + i] != 0) {
        states.push_back(j);
      }
    }
    if (states.front() == i) {
      add_block(rates, matrix, size, states);
    }
  }
}

}  // namespace

Small<double> growth_rates(std::span<const double> matrix, int size) {
  Small<double> rates;
  if (count(matrix) != size * size || !all_finite(matrix.data(), count(matrix))) {
    return rates;
  }
  if (size == 2) {
    add_pair(rates, matrix[0], matrix[1], matrix[2], matrix[3]);
  } else {
    add_blocks(rates, matrix, size);
  }
  if (count(rates) != size || !all_finite(rates.data(), size)) {
    return {};
  }
  std::sort(rates.begin(), rates.end(), std::greater{});
  return rates;
}

}  // namespace tiba::detail
