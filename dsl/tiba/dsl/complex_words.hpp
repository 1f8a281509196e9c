// real, imag, conj, norm and arg. They are found through their arguments alone, so that they clash
// with no type or variable of the user's.
#pragma once

#include "tiba/dsl/functions.hpp"

namespace tiba::detail {

/// A base that lets those words find a type outside this namespace.
struct TakesComplexWords {};

/// A real function of a complex value, as it is written.
template <Name N>
struct OfPartsTag : Plain<Role::function> {
  static constexpr Manner manner = Manner::smooth;
  static constexpr OnComplex on_complex = OnComplex::by_parts;
  static constexpr std::string_view name = N.text;
};

template <class Tag>
inline constexpr bool is_of_parts = false;
template <Name N>
inline constexpr bool is_of_parts<OfPartsTag<N>> = true;

/// abs, norm or arg, from the two parts.
template <Name N, class A, class B>
constexpr auto of_parts(OfPartsTag<N> tag, const A& real_part, const B& imaginary_part) {
  if constexpr (tag.name == "norm") {
    return pow(real_part, 2) + pow(imaginary_part, 2);
  } else if constexpr (tag.name == "arg") {
    return atan2(imaginary_part, real_part);
  } else {
    return hypot(real_part, imaginary_part);
  }
}

template <Part P, MathArgument A>
constexpr auto written_part(const A& a) {
  if constexpr (DualNumber<A>) {
    return P == Part::real ? Complexified<A>(a).real() : Complexified<A>(a).imag();
  } else {
    return make_node(PartTag<P>{}, as_expression(a));
  }
}

template <MathArgument A>
constexpr auto real(const A& a) {
  return written_part<Part::real>(a);
}

template <MathArgument A>
constexpr auto imag(const A& a) {
  return written_part<Part::imaginary>(a);
}

template <MathArgument A>
constexpr auto conj(const A& a) {
  if constexpr (DualNumber<A>) {
    return complex_of(real(a), -imag(a));
  } else {
    return make_node(Plain<Role::conjugate>{}, as_expression(a));
  }
}

template <Name N, MathArgument A>
constexpr auto function_of_parts(const A& a) {
  if constexpr (DualNumber<A>) {
    return of_parts(OfPartsTag<N>{}, real(a), imag(a));
  } else if constexpr (facts_v<decltype(as_expression(a))>.is_complex) {
    return make_node(OfPartsTag<N>{}, as_expression(a));
  } else {
    return of_parts(OfPartsTag<N>{}, as_expression(a), number(0));
  }
}

template <MathArgument A>
constexpr auto norm(const A& a) {
  return function_of_parts<"norm">(a);
}

template <MathArgument A>
constexpr auto arg(const A& a) {
  return function_of_parts<"arg">(a);
}

template <class Real>
requires ComplexDual<Dual<Real>>
auto call(const Math<"abs">& /*tag*/, const Dual<Real>& a) { return function_of_parts<"abs">(a); }

}  // namespace tiba::detail
