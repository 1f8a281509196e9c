// Small containers and loops that the whole core shares.
#pragma once

#include <algorithm>
#include <bit>
#include <boost/container/small_vector.hpp>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace tiba::detail {

inline constexpr double epsilon = std::numeric_limits<double>::epsilon();
inline constexpr double unbounded = std::numeric_limits<double>::infinity();
/// Stands for zero in a divisor: its inverse is finite, with eight orders to spare.
inline constexpr double near_underflow = 1e-300;
/// Where to sample within a range, away from the round fractions at which data has its corners.
inline constexpr double generic_fraction = 0.4567;

using Vector = std::vector<double>;

/// A vector that needs no allocation at the sizes of a typical problem.
template <class Value, std::size_t N = 8>
using Small = boost::container::small_vector<Value, N>;

template <class Container>
int count(const Container& container) {
  return static_cast<int>(container.size());
}

/// The index of the first element that equals `value`, or the size if none does.
template <class Container, class Value>
int place_among(const Container& container, const Value& value) {
  return static_cast<int>(std::find(container.begin(), container.end(), value) - container.begin());
}

inline double dot(const double* a, const double* b, int size) {
  double sums[4] = {};
  int i = 0;
  for (; i + 4 <= size; i += 4) {
    for (int lane = 0; lane < 4; ++lane) {
      sums[lane] += a[i + lane] * b[i + lane];
    }
  }
  for (; i < size; ++i) {
    sums[0] += a[i] * b[i];
  }
  return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

inline double dot(const Vector& a, const Vector& b) { return dot(a.data(), b.data(), count(a)); }

/// to += factor * from
inline void add_scaled(double* __restrict to, double factor, const double* __restrict from,
                       int size) {
  for (int i = 0; i < size; ++i) {
    to[i] += factor * from[i];
  }
}

inline void add_scaled(Vector& to, double factor, const Vector& from) {
  add_scaled(to.data(), factor, from.data(), count(to));
}

inline void negate(Vector& values) {
  for (double& value : values) {
    value = -value;
  }
}

/// The largest magnitude; NaN entries are passed over.
inline double largest(const double* values, int size) {
  double even = 0;
  double odd = size % 2 == 0 ? 0.0 : std::max(0.0, std::abs(values[size - 1]));
  for (int i = 0; i + 1 < size; i += 2) {
    even = std::max(even, std::abs(values[i]));
    odd = std::max(odd, std::abs(values[i + 1]));
  }
  return std::max(even, odd);
}

inline double largest(std::span<const double> values) {
  return largest(values.data(), count(values));
}

/// The least and the greatest of at least one. Unlike std::minmax_element, it has no branches.
inline std::pair<double, double> range_of(const double* values, int size) {
  std::pair range(values[0], values[0]);
  for (int i = 1; i < size; ++i) {
    range = {std::min(range.first, values[i]), std::max(range.second, values[i])};
  }
  return range;
}

inline bool all_finite(const double* values, int size) {
  double sums[4] = {};
  int i = 0;
  for (; i + 4 <= size; i += 4) {
    for (int lane = 0; lane < 4; ++lane) {
      sums[lane] += values[i + lane] * 0.0;
    }
  }
  for (; i < size; ++i) {
    sums[0] += values[i] * 0.0;
  }
  return (sums[0] + sums[2]) + (sums[1] + sums[3]) == 0;
}

inline bool all_finite(const Vector& values) { return all_finite(values.data(), count(values)); }

inline bool all_zero(const double* values, int size) {
  std::uint64_t bits = 0;
  for (int i = 0; i < size; ++i) {
    bits |= std::bit_cast<std::uint64_t>(values[i]);
  }
  return bits << 1U == 0;
}

inline double integer_power(double base, int exponent) {
  double result = 1;
  for (int i = 0; i < exponent; ++i) {
    result *= base;
  }
  return result;
}

inline void sort_distinct(Vector& values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

/// A fixed sequence that looks random, so that every solve is repeatable.
class Noise {
 public:
  explicit Noise(std::uint64_t seed) : state_(seed * 0x9E3779B97F4A7C15ULL + 1) {}

  /// In [-1, 1).
  double next() {
    state_ = state_ * 6364136223846793005ULL + 1442695040888963407ULL;
    return static_cast<double>(static_cast<std::int64_t>(state_)) * 0x1p-63;
  }

  /// Of either sign, with a magnitude between 1/2 and 1.
  double away_from_zero() {
    const double value = next();
    return 0.5 * (value + std::copysign(1.0, value));
  }

 private:
  std::uint64_t state_;
};

}  // namespace tiba::detail
