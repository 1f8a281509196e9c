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

#include "numeric/packs.hpp"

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

/// The sum of term(a[i], b[i]), which takes pairs of numbers and keeps zeros zero. The compiler's
/// own vector loops take longer to set up than a panel's few entries need.
template <class Term>
double sum_of_terms(const double* a, const double* b, int size, const Term& term) {
  using Pairs = Packs<2>;
  Pairs::Pack low = {};
  Pairs::Pack high = {};
  for (const double* const end = a + (size & ~3); a != end; a += 4, b += 4) {
    low += term(Pairs::at(a).lanes, Pairs::at(b).lanes);
    high += term(Pairs::at(a + 2).lanes, Pairs::at(b + 2).lanes);
  }
  if ((size & 2) != 0) {
    low += term(Pairs::at(a).lanes, Pairs::at(b).lanes);
  }
  if ((size & 1) != 0) {
    high += term(Pairs::Pack{a[size & 2]}, Pairs::Pack{b[size & 2]});
  }
  low += high;
  return low[0] + low[1];
}

inline double dot(const double* a, const double* b, int size) {
  return sum_of_terms(a, b, size, [](auto first, auto second) { return first * second; });
}

inline double dot(const Vector& a, const Vector& b) { return dot(a.data(), b.data(), count(a)); }

/// to += factor * from
inline void add_scaled(double* __restrict to, double factor, const double* __restrict from,
                       int size) {
  for (int i = 0; i < size; ++i) {
    to[i] += factor * from[i];
  }
}

/// to = factor * from
inline void copy_scaled(double* __restrict to, double factor, const double* __restrict from,
                        int size) {
  for (int i = 0; i < size; ++i) {
    to[i] = factor * from[i];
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
  using Pairs = Packs<2>;
  Pairs::Pack most = {size % 2 == 0 ? 0.0 : std::max(0.0, std::abs(values[size - 1]))};
  for (int i = 0; i + 1 < size; i += 2) {
    const Pairs::Pack sizes = Pairs::magnitude(Pairs::at(values + i).lanes);
    most = sizes > most ? sizes : most;
  }
  return Pairs::largest_lane(most);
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
  return sum_of_terms(values, values, size, [](auto own, auto /*same*/) { return own * 0.0; }) == 0;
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
