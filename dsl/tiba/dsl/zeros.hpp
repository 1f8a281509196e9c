// Arithmetic that drops terms whose type says that they vanish.
#pragma once

#include "tiba/dsl/operators.hpp"

namespace tiba::detail {

template <Expression A, Expression B>
constexpr auto sum(const A& a, const B& b) {
  if constexpr (A::role == Role::zero) {
    return b;
  } else if constexpr (B::role == Role::zero) {
    return a;
  } else {
    return a + b;
  }
}

template <Expression A, Expression... Rest>
requires(sizeof...(Rest) != 1) constexpr auto sum(const A& a, const Rest&... rest) {
  if constexpr (sizeof...(Rest) == 0) {
    return a;
  } else {
    return sum(a, sum(rest...));
  }
}

/// An operation that leaves zero as it is.
template <class Tag, Expression... Operands>
constexpr auto linear_node(const Tag& tag, const Operands&... operands) {
  if constexpr (((Operands::role == Role::zero) && ...)) {
    return Zero{};
  } else {
    return make_node(tag, operands...);
  }
}

template <Expression A>
constexpr auto negated(const A& a) {
  return linear_node(Plain<Role::negate>{}, a);
}

template <Expression A, Expression B>
constexpr auto product(const A& a, const B& b) {
  if constexpr (A::role == Role::zero || B::role == Role::zero) {
    return Zero{};
  } else {
    return a * b;
  }
}

template <Expression A, Expression B>
constexpr auto quotient(const A& a, const B& b) {
  if constexpr (A::role == Role::zero) {
    return a;
  } else {
    return a / b;
  }
}

/// Whether a node of this role is linear in all its operands together, with constant factors.
constexpr bool passes_through(Role role) {
  return role == Role::negate || role == Role::complex || role == Role::part ||
         role == Role::conjugate;
}

}  // namespace tiba::detail
