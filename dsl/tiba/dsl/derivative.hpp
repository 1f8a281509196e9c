// Differentiation at compile time, in x or by another variable.
#pragma once

#include "tiba/dsl/expand.hpp"

namespace tiba::detail {

/// A variable says which expressions depend on it, and gives the derivative of each of those that
/// is a leaf, a point value or an integral.
struct ByX {
  template <Expression E>
  static constexpr bool changes = facts_v<E>.on_x&& E::role != Role::dirac;

  template <Expression E>
  static constexpr auto of([[maybe_unused]] const E& e) {
    if constexpr (E::role == Role::x) {
      return number(1);
    } else if constexpr (E::role == Role::unknown) {
      return retagged<typename E::Tag::template OfOrder<E::Tag::order + 1>>(e.tag);
    } else {
      static_assert(never<E>,
                    "tiba: d1 cannot be applied to fredholm or volterra; differentiate the kernel "
                    "yourself, or give the integral an unknown and an equation of its own");
      return Zero{};
    }
  }
};

/// A quotient by such a real value may be flat, as 1 / (1 + exp(z)) is, where its rule gives 0
/// times infinity.
template <class E>
inline constexpr bool may_overflow = false;
template <class Tag, class... Operands>
inline constexpr bool may_overflow<Node<Tag, Operands...>> =
    !facts_v<Node<Tag, Operands...>>.is_complex &&
    (std::same_as<Tag, Math<"exp">> || std::same_as<Tag, Math<"cosh">> ||
     std::same_as<Tag, Math<"sinh">> || std::same_as<Tag, Math<"expm1">> ||
     (may_overflow<Operands> || ...));

inline constexpr double near_overflow = 1e290;

/// Of a symbol, or of an expanded expression.
template <Expression E, class By = ByX>
constexpr auto differentiate(const E& e, const By& by = {});

/// The chain rule's terms for the operands of a function from the I-th on.
template <std::size_t I, Expression E, class By>
constexpr auto chain_rule(const E& e, [[maybe_unused]] const By& by) {
  if constexpr (I == E::arity) {
    return Zero{};
  } else if constexpr (!By::template changes<OperandType<I, E>>) {
    return chain_rule<I + 1>(e, by);
  } else {
    const auto outer = with_operands(
        e, [&e](const auto&... all) { return as_expression(e.tag.template slope<I>(all...)); });
    return sum(product(outer, differentiate(operand<I>(e), by)), chain_rule<I + 1>(e, by));
  }
}

template <Expression E, class By>
constexpr auto differentiate(const E& e, const By& by) {
  [[maybe_unused]] const auto of = [&by](const auto& part) { return differentiate(part, by); };
  if constexpr (!By::template changes<E>) {
    return Zero{};
  } else if constexpr (!has_children<E> || is_nested(E::role)) {
    return by.of(e);
  } else if constexpr (E::role == Role::series) {
    return with_each_term(e, of);
  } else if constexpr (passes_through(E::role)) {
    return with_operands(e, [&](const auto&... all) { return linear_node(e.tag, of(all)...); });
  } else if constexpr (E::role == Role::function) {
    return chain_rule<0>(e, by);
  } else if constexpr (E::role == Role::derivative) {
    return of(operand<1>(e));
  } else if constexpr (E::role == Role::where) {
    return make_node(e.tag, operand<0>(e), of(operand<1>(e)), of(operand<2>(e)));
  } else {
    const auto& a = operand<0>(e);
    const auto& b = operand<1>(e);
    if constexpr (E::role == Role::add) {
      return sum(of(a), of(b));
    } else if constexpr (E::role == Role::subtract) {
      return sum(of(a), negated(of(b)));
    } else if constexpr (E::role == Role::multiply) {
      return sum(product(of(a), b), product(a, of(b)));
    } else if constexpr (const auto slope = quotient(sum(of(a), negated(product(e, of(b)))), b);
                         !std::same_as<By, ByX> && may_overflow<OperandType<1, E>> &&
                         By::template changes<OperandType<1, E>>) {
      return where(b > near_overflow || b < -near_overflow, 0, slope);
    } else {
      return slope;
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
