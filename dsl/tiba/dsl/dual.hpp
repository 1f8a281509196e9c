// The number that a user's generic function receives when its derivative is needed. Unlike
// ceres::Jet it mixes with int, and it nests to any depth for d2(fn(f)(y)).
#pragma once

#include <cmath>
#include <compare>

#include "tiba/dsl/node.hpp"

namespace tiba::detail {

template <class Real>
struct Dual {
  Real value{};
  Real slope{};

  Dual() = default;
  Dual(double constant) : value(constant) {}
  Dual(const Real& value_part, const Real& slope_part) : value(value_part), slope(slope_part) {}

  friend Dual operator+(const Dual& a) { return a; }
  friend Dual operator-(const Dual& a) { return {-a.value, -a.slope}; }
  friend Dual operator+(const Dual& a, const Dual& b) {
    return {a.value + b.value, a.slope + b.slope};
  }
  friend Dual operator-(const Dual& a, const Dual& b) { return a + -b; }
  friend Dual operator*(const Dual& a, const Dual& b) {
    return {a.value * b.value, a.value * b.slope + a.slope * b.value};
  }
  friend Dual operator/(const Dual& a, const Dual& b) {
    const Real quotient = a.value / b.value;
    return {quotient, (a.slope - quotient * b.slope) / b.value};
  }
  Dual& operator+=(const Dual& other) { return *this = *this + other; }
  Dual& operator-=(const Dual& other) { return *this = *this - other; }
  Dual& operator*=(const Dual& other) { return *this = *this * other; }
  Dual& operator/=(const Dual& other) { return *this = *this / other; }

  friend bool operator==(const Dual& a, const Dual& b) { return a.value == b.value; }
  friend std::partial_ordering operator<=>(const Dual& a, const Dual& b) {
    return a.value <=> b.value;
  }
};

template <class T>
inline constexpr bool is_dual = false;
template <class Real>
inline constexpr bool is_dual<Dual<Real>> = true;

template <class T>
concept DualNumber = is_dual<T>;

}  // namespace tiba::detail
