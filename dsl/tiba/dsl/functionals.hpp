// Point values, one-sided values and integrals.
#pragma once

#include "tiba/dsl/series.hpp"

namespace tiba::detail {

/// e with `argument` in place of x. Unknowns follow only to t.
template <Expression E, Expression Argument>
constexpr auto substitute(const E& e, const Argument& argument) {
  if constexpr (!facts_v<E>.on_x) {
    return e;
  } else if constexpr (E::role == Role::x) {
    return argument;
  } else if constexpr (E::role == Role::unknown && Argument::role == Role::t) {
    return retagged<typename E::Tag::MovedToT>(e.tag);
  } else if constexpr (E::role == Role::series) {
    return with_each_term(e, [&argument](const auto& term) { return substitute(term, argument); });
  } else if constexpr (E::role == Role::dirac) {
    static_assert(never<E>, "tiba: dirac has no value at a point; it belongs in an equation");
    return e;
  } else if constexpr (E::role == Role::unknown || is_nested(E::role)) {
    static_assert(never<E>,
                  "tiba: an unknown can be evaluated only at a number, as in y(0), at an unknown "
                  "end, as in y(T), or at t inside "
                  "an integral; shifted or scaled arguments such as y(2*x) are not supported");
    return e;
  } else if constexpr (E::role == Role::derivative) {
    return substitute(operand<1>(e), argument);
  } else {
    return with_operands(
        e, [&](const auto&... all) { return make_node(e.tag, substitute(all, argument)...); });
  }
}

template <class Tag, Operand E>
constexpr auto functional(const Tag& tag, const E& e) {
  static_assert(!facts_v<E>.has_kernel_integral,
                "tiba: integrals cannot be nested or taken at a point; give the inner integral "
                "an unknown and an equation of its own");
  return make_node(tag, as_expression(e));
}

template <class E>
inline constexpr bool reads_unknown_at_x = false;

template <class Tag, class... Operands>
inline constexpr bool reads_unknown_at_x<Node<Tag, Operands...>> =
    facts_v<Node<Tag, Operands...>>.on_x &&
    ((Tag::role == Role::unknown) || ... || reads_unknown_at_x<Operands>);

template <class Term>
inline constexpr bool reads_unknown_at_x<Node<SeriesTag<Term>>> = reads_unknown_at_x<Term>;

/// A number, or the parameter of an unknown end.
template <class Value>
concept Place = ParameterPlace<Value> ||(!Expression<Value> && std::convertible_to<Value, double>);

template <class Value>
using PlaceOf = std::conditional_t<ParameterPlace<Value>, Value, double>;

template <Expression E, class Argument>
constexpr auto evaluated_at(const E& e, const Argument& argument) {
  if constexpr (Arithmetic<Argument>) {
    return functional(PointTag<Side::both>{{}, static_cast<double>(argument)}, e);
  } else if constexpr (ParameterPlace<Argument> && reads_unknown_at_x<E>) {
    return functional(PointTag<Side::both, Argument>{}, e);
  } else if constexpr (ComplexScalar<Argument>) {
    static_assert(never<E>, "tiba: x is real, so a value can be taken only at a real point");
    return e;
  } else if constexpr (std::same_as<Argument, X>) {
    return e;
  } else {
    return substitute(e, as_expression(argument));
  }
}

}  // namespace tiba::detail

namespace tiba {

/// The limit of e as x rises to `at`.
template <detail::Operand E>
constexpr auto left(const E& e, double at) {
  return detail::functional(detail::PointTag<detail::Side::left>{{}, at}, e);
}

/// The limit of e as x falls to `at`.
template <detail::Operand E>
constexpr auto right(const E& e, double at) {
  return detail::functional(detail::PointTag<detail::Side::right>{{}, at}, e);
}

#define TIBA_EXPLAIN_SIDE(side)                                                               \
  template <detail::Operand E, detail::ParameterPlace Place>                                  \
  constexpr auto side(const E& e, const Place& /*at*/) {                                      \
    static_assert(detail::never<E>,                                                           \
                  "tiba: left and right take a number, not a parameter; scale x so that the " \
                  "interface stays put");                                                     \
    return side(e, 0.0);                                                                      \
  }
TIBA_EXPLAIN_SIDE(left)
TIBA_EXPLAIN_SIDE(right)
#undef TIBA_EXPLAIN_SIDE

/// The integral of e in x over the interval.
template <detail::Operand E>
constexpr auto integrate(const E& e) {
  return detail::functional(detail::IntegrateTag<>{}, e);
}

/// The integral of e in x between two points.
template <detail::Operand E>
constexpr auto integrate(const E& e, double from, double to) {
  return detail::functional(detail::IntegrateTag<>{{}, false, from, to}, e);
}

/// The same where a limit is an unknown end.
template <detail::Operand E, detail::Place From, detail::Place To>
requires detail::ParameterPlace<From> || detail::ParameterPlace<To>
constexpr auto integrate(const E& e, const From& from, const To& to) {
  using namespace detail;
  return functional(
      IntegrateTag<PlaceOf<From>, PlaceOf<To>>{{}, false, PlaceOf<From>(from), PlaceOf<To>(to)}, e);
}

/// The integral of e in t over the interval.
template <detail::Operand E>
constexpr auto fredholm(const E& e) {
  return detail::functional(detail::Plain<detail::Role::fredholm>{}, e);
}

/// The integral of e in t from the left end of the interval to x.
template <detail::Operand E>
constexpr auto volterra(const E& e) {
  return detail::functional(detail::Plain<detail::Role::volterra>{}, e);
}

}  // namespace tiba
