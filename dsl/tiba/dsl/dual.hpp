// The number that a user's generic function receives when its derivative is needed. Unlike
// ceres::Jet it mixes with int and std::complex, and it nests to any depth for d2(fn(f)(y)).
#pragma once

#include <cmath>
#include <compare>

#include "tiba/dsl/node.hpp"

namespace tiba::detail {

template <class Real, Name Advice>
struct Advised;

/// The sentence is part of the type, so that the compiler's error quotes it. A conversion with a
/// static_assert would make `v > 0 ? v : 0.0` ambiguous.
template <class Real>
using Dual = Advised<Real, "tiba: write exp(v) without std::, and auto for double">;

template <class T>
inline constexpr bool is_dual = false;
template <class Real>
inline constexpr bool is_dual<Dual<Real>> = true;

template <class T>
concept DualNumber = is_dual<T>;

template <class Value>
struct ComplexKind {
  using Type = Complex;
};
template <class Real>
struct ComplexKind<Dual<Real>> {
  using Type = Dual<typename ComplexKind<Real>::Type>;
};

/// The complex number that carries the same derivatives as a Value.
template <class Value>
using Complexified = typename ComplexKind<Value>::Type;

template <class T>
concept ComplexDual = DualNumber<T> && std::same_as<T, Complexified<T>>;

/// The slope is along a real direction, so a complex one need not be analytic.
template <class Real, Name Advice>
struct Advised {
  Real value{};
  Real slope{};

  Advised() = default;
  Advised(double constant) : value(constant) {}
  Advised(const Real& value_part, const Real& slope_part) : value(value_part), slope(slope_part) {}

  template <ComplexScalar Constant>
  requires ComplexDual<Advised> Advised(const Constant& constant) : value(Complex(constant)) {}
  template <class Other>
  requires std::same_as<Complexified<Other>, Real> Advised(const Dual<Other>& other)
      : value(other.value), slope(other.slope) {}

  [[nodiscard]] auto real() const requires ComplexDual<Advised> {
    return Dual<decltype(value.real())>(value.real(), slope.real());
  }
  [[nodiscard]] auto imag() const requires ComplexDual<Advised> {
    return Dual<decltype(value.imag())>(value.imag(), slope.imag());
  }

  friend Advised operator+(const Advised& a) { return a; }
  friend Advised operator-(const Advised& a) { return {-a.value, -a.slope}; }
  friend Advised operator+(const Advised& a, const Advised& b) {
    return {a.value + b.value, a.slope + b.slope};
  }
  friend Advised operator-(const Advised& a, const Advised& b) { return a + -b; }
  friend Advised operator*(const Advised& a, const Advised& b) {
    return {a.value * b.value, a.value * b.slope + a.slope * b.value};
  }
  friend Advised operator/(const Advised& a, const Advised& b) {
    const Real quotient = a.value / b.value;
    return {quotient, (a.slope - quotient * b.slope) / b.value};
  }
  Advised& operator+=(const Advised& other) { return *this = *this + other; }
  Advised& operator-=(const Advised& other) { return *this = *this - other; }
  Advised& operator*=(const Advised& other) { return *this = *this * other; }
  Advised& operator/=(const Advised& other) { return *this = *this / other; }

  friend bool operator==(const Advised& a, const Advised& b) { return a.value == b.value; }
  friend std::partial_ordering operator<=>(const Advised& a, const Advised& b) {
    return a.value <=> b.value;
  }
};

template <class A, class B>
concept RealDualBesideComplex = (DualNumber<A> && !ComplexDual<A> && ComplexScalar<B>) ||
                                (DualNumber<B> && !ComplexDual<B> && ComplexScalar<A>);

#define TIBA_MIX_WITH_COMPLEX(sign)                                       \
  template <class A, class B>                                             \
  requires RealDualBesideComplex<A, B>                                    \
  auto operator sign(const A& a, const B& b) {                            \
    using Common = Complexified<std::conditional_t<DualNumber<A>, A, B>>; \
    return Common(a) sign Common(b);                                      \
  }

TIBA_MIX_WITH_COMPLEX(+)
TIBA_MIX_WITH_COMPLEX(-)
TIBA_MIX_WITH_COMPLEX(*)
TIBA_MIX_WITH_COMPLEX(/)

#undef TIBA_MIX_WITH_COMPLEX

}  // namespace tiba::detail
