// The conditions that hold where the data under a derivative jumps.
//
// There d1(g) holds an impulse whose strength is the jump of g, and the impulses of an equation
// must cancel. An equation of order m gives m such conditions: its own, and those of its first
// m - 1 integrals. For d1(k*d1(y)) they say that k*y' and y are continuous.
#pragma once

#include "tiba/dsl/derivative.hpp"
#include "tiba/dsl/functionals.hpp"

namespace tiba::detail {

template <Expression E>
constexpr auto jump(const E& e, double at) {
  return right(e, at) - left(e, at);
}

/// Weighting an impulse by the mean of the two sides keeps the product rule exact.
template <Expression E, Expression Impulse>
constexpr auto weighted(const E& factor, const Impulse& strength, double at) {
  if constexpr (Impulse::role == Role::zero || !facts_v<E>.on_x) {
    return product(factor, strength);
  } else {
    return 0.5 * (right(factor, at) + left(factor, at)) * strength;
  }
}

/// The strength at x = `at` of the impulse in the Level-th integral of the expanded e.
template <int Level, Expression E>
constexpr auto impulse(const E& e, double at) {
  if constexpr (E::role == Role::unknown && facts_v<E>.order > Level) {
    return jump(Node<typename E::Tag::template OfOrder<E::Tag::order - Level - 1>>{}, at);
  } else if constexpr (E::arity == 0 || is_nested(E::role) || !facts_v<E>.on_x) {
    return Zero{};
  } else if constexpr (E::role == Role::derivative) {
    if constexpr (Level == 0) {
      return jump(operand<0>(e), at);
    } else {
      return impulse<Level - 1>(operand<0>(e), at);
    }
  } else if constexpr (passes_through(E::role)) {
    return with_operands(
        e, [&](const auto&... all) { return linear_node(e.tag, impulse<Level>(all, at)...); });
  } else if constexpr (E::role == Role::function || E::role == Role::add) {
    return with_operands(e, [at](const auto& first, const auto&... rest) {
      if constexpr (sizeof...(rest) == 0) {
        return impulse<Level>(first, at);
      } else {
        return sum(impulse<Level>(first, at),
                   impulse<Level>(make_node(Plain<Role::add>{}, rest...), at));
      }
    });
  } else if constexpr (E::role == Role::where) {
    const auto chosen = make_node(e.tag, operand<0>(e), number(1), number(0));
    return sum(weighted(chosen, impulse<Level>(operand<1>(e), at), at),
               weighted(1 - chosen, impulse<Level>(operand<2>(e), at), at));
  } else {
    const auto& a = operand<0>(e);
    const auto& b = operand<1>(e);
    if constexpr (E::role == Role::subtract) {
      return sum(impulse<Level>(a, at), negated(impulse<Level>(b, at)));
    } else if constexpr (E::role == Role::multiply) {
      return sum(weighted(a, impulse<Level>(b, at), at), weighted(b, impulse<Level>(a, at), at));
    } else {
      return sum(weighted(1 / b, impulse<Level>(a, at), at),
                 weighted(-e / b, impulse<Level>(b, at), at));
    }
  }
}

}  // namespace tiba::detail
