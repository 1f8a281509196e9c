// Differentiation in x, at compile time.
#pragma once

#include "tiba/dsl/expand.hpp"

namespace tiba::detail {

/// Of a symbol, or of an expanded expression.
template <Expression E>
constexpr auto differentiate(const E& e);

/// The chain rule's terms for the operands of a function from the I-th on.
template <std::size_t I, Expression E>
constexpr auto chain_rule(const E& e) {
  if constexpr (I == E::arity) {
    return Zero{};
  } else if constexpr (!facts_v<OperandType<I, E>>.on_x) {
    return chain_rule<I + 1>(e);
  } else {
    const auto outer = with_operands(
        e, [&e](const auto&... all) { return as_expression(e.tag.template slope<I>(all...)); });
    return sum(product(outer, differentiate(operand<I>(e))), chain_rule<I + 1>(e));
  }
}

template <Expression E>
constexpr auto differentiate(const E& e) {
  if constexpr (!facts_v<E>.on_x || E::role == Role::dirac) {
    return Zero{};
  } else if constexpr (E::role == Role::x) {
    return number(1);
  } else if constexpr (E::role == Role::unknown) {
    return retagged<typename E::Tag::template OfOrder<E::Tag::order + 1>>(e.tag);
  } else if constexpr (E::role == Role::series) {
    return with_each_term(e, [](const auto& term) { return differentiate(term); });
  } else if constexpr (passes_through(E::role)) {
    return with_operands(
        e, [&e](const auto&... all) { return linear_node(e.tag, differentiate(all)...); });
  } else if constexpr (E::role == Role::function) {
    return chain_rule<0>(e);
  } else if constexpr (E::role == Role::derivative) {
    return differentiate(operand<1>(e));
  } else if constexpr (E::role == Role::where) {
    return make_node(e.tag, operand<0>(e), differentiate(operand<1>(e)),
                     differentiate(operand<2>(e)));
  } else if constexpr (is_nested(E::role)) {
    static_assert(never<E>,
                  "tiba: d1 cannot be applied to fredholm or volterra; differentiate the kernel "
                  "yourself, or give the integral an unknown and an equation of its own");
    return Zero{};
  } else {
    const auto& a = operand<0>(e);
    const auto& b = operand<1>(e);
    if constexpr (E::role == Role::add) {
      return sum(differentiate(a), differentiate(b));
    } else if constexpr (E::role == Role::subtract) {
      return sum(differentiate(a), negated(differentiate(b)));
    } else if constexpr (E::role == Role::multiply) {
      return sum(product(differentiate(a), b), product(a, differentiate(b)));
    } else {
      return quotient(sum(differentiate(a), negated(product(e, differentiate(b)))), b);
    }
  }
}

}  // namespace tiba::detail

namespace tiba {

/// The N-th derivative in x.
template <int N, detail::Operand E>
requires(N >= 0) constexpr auto d(const E& e) {
  if constexpr (N == 0 || !detail::Expression<E>) {
    if constexpr (N == 0) {
      return detail::as_expression(e);
    } else {
      return d<N>(detail::as_expression(e));
    }
  } else if constexpr (E::role == detail::Role::unknown || E::role == detail::Role::point) {
    static_assert(detail::facts_v<E>.on_x,
                  "tiba: differentiate first and give the point after, as in d1(y)(0) or d1(y)(t)");
    return d<N - 1>(detail::differentiate(e));
  } else {
    return d<N - 1>(detail::make_node(detail::Plain<detail::Role::derivative>{}, e,
                                      detail::differentiate(detail::expanded(e))));
  }
}

template <detail::Operand E>
constexpr auto d1(const E& e) {
  return d<1>(e);
}

template <detail::Operand E>
constexpr auto d2(const E& e) {
  return d<2>(e);
}

template <detail::Operand E>
constexpr auto d3(const E& e) {
  return d<3>(e);
}

template <detail::Operand E>
constexpr auto d4(const E& e) {
  return d<4>(e);
}

}  // namespace tiba
