// Complex arithmetic on two Jets. The partials are by real inputs, so they are exact whether or not
// an expression is analytic.
#pragma once

#include <ceres/jet.h>

#include "tiba/dsl/node.hpp"

namespace tiba::detail {

/// Real is a Jet, or a double where no partials are wanted.
template <class Real>
struct ComplexJet {
  Real real;
  Real imaginary;
};

template <class Value>
inline constexpr bool has_two_parts = std::same_as<Value, Complex>;
template <class Real>
inline constexpr bool has_two_parts<ComplexJet<Real>> = true;

inline double scalar_part(double value) { return value; }
inline Complex scalar_part(const Complex& value) { return value; }

template <int N>
double scalar_part(const ceres::Jet<double, N>& jet) {
  return jet.a;
}

template <class Real>
Complex scalar_part(const ComplexJet<Real>& z) {
  return {scalar_part(z.real), scalar_part(z.imaginary)};
}

/// One part of any kind of value.
template <Part P, class Value>
[[gnu::always_inline]] inline auto value_part(const Value& value) {
  if constexpr (std::same_as<Value, Complex>) {
    return P == Part::real ? value.real() : value.imag();
  } else if constexpr (has_two_parts<Value>) {
    return P == Part::real ? value.real : value.imaginary;
  } else if constexpr (P == Part::real) {
    return value;
  } else {
    return 0.0;
  }
}

template <class Real, class Value>
ComplexJet<Real> complex_jet(const Value& value) {
  return {Real(value_part<Part::real>(value)), Real(value_part<Part::imaginary>(value))};
}

/// Adds to the partials of `result` those of `argument`, times `slope`.
template <class Real, class Argument>
void add_partials([[maybe_unused]] ComplexJet<Real>& result, [[maybe_unused]] Complex slope,
                  [[maybe_unused]] const Argument& argument) {
  if constexpr (std::same_as<Real, double>) {
    return;
  } else if constexpr (std::same_as<Argument, Real>) {
    result.real.v += slope.real() * argument.v;
    result.imaginary.v += slope.imag() * argument.v;
  } else if constexpr (std::same_as<Argument, ComplexJet<Real>>) {
    add_partials(result, slope, argument.real);
    add_partials(result, {-slope.imag(), slope.real()}, argument.imaginary);
  }
}

/// At least one of the operands is complex.
template <Role R, class Real, class A, class B>
[[gnu::always_inline]] inline ComplexJet<Real> complex_arithmetic(const A& a, const B& b) {
  const auto a_real = value_part<Part::real>(a);
  const auto a_imaginary = value_part<Part::imaginary>(a);
  const auto b_real = value_part<Part::real>(b);
  const auto b_imaginary = value_part<Part::imaginary>(b);
  // A real operand leaves the sign of a zero imaginary part, which picks the side of a branch cut.
  if constexpr ((R == Role::add || R == Role::subtract) && !has_two_parts<B>) {
    return {Real(R == Role::add ? a_real + b : a_real - b), Real(a_imaginary)};
  } else if constexpr (R == Role::add && !has_two_parts<A>) {
    return {Real(a + b_real), Real(b_imaginary)};
  } else if constexpr (R == Role::subtract && !has_two_parts<A>) {
    return {Real(a - b_real), Real(-b_imaginary)};
  } else if constexpr (R == Role::add) {
    return {Real(a_real + b_real), Real(a_imaginary + b_imaginary)};
  } else if constexpr (R == Role::subtract) {
    return {Real(a_real - b_real), Real(a_imaginary - b_imaginary)};
  } else if constexpr (R == Role::multiply && has_two_parts<A> && has_two_parts<B>) {
    return {Real(a_real * b_real - a_imaginary * b_imaginary),
            Real(a_real * b_imaginary + a_imaginary * b_real)};
  } else if constexpr (R == Role::multiply && has_two_parts<A>) {
    return {Real(a_real * b), Real(a_imaginary * b)};
  } else if constexpr (R == Role::multiply) {
    return {Real(a * b_real), Real(a * b_imaginary)};
  } else if constexpr (!has_two_parts<B>) {
    return {Real(a_real / b), Real(a_imaginary / b)};
  } else {
    // The standard quotient neither overflows nor underflows on the way.
    const Complex inverse = 1.0 / scalar_part(b);
    const Complex quotient = scalar_part(a) * inverse;
    ComplexJet<Real> result = complex_jet<Real>(quotient);
    add_partials(result, inverse, a);
    add_partials(result, -quotient * inverse, b);
    return result;
  }
}

}  // namespace tiba::detail
