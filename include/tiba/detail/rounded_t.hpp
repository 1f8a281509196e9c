// Whether an integrand stays accurate where t is within rounding of x.
#pragma once

#include "tiba/detail/evaluate.hpp"

namespace tiba::detail {

template <class A>
inline constexpr bool is_variable = A::role == Role::x || A::role == Role::t;

/// Whether E reads t in any way but through x - t, whose exact value the core supplies.
template <class E>
inline constexpr bool reads_rounded_t = std::same_as<E, T>;
template <class Term>
inline constexpr bool reads_rounded_t<Node<SeriesTag<Term>>> = reads_rounded_t<Term>;

template <class Tag, class First, class... Rest>
inline constexpr bool reads_rounded_t<Node<Tag, First, Rest...>> =
    !(Tag::role == Role::subtract && is_variable<First> && (is_variable<Rest> && ...)) &&
    (reads_rounded_t<First> || ... || reads_rounded_t<Rest>);

/// Whether no singularity of E can depend on the rounded t.
template <class E>
constexpr bool survives_rounded_t() {
  if constexpr (E::role == Role::series) {
    return survives_rounded_t<typename E::Tag::Term>();
  } else if constexpr (!reads_rounded_t<E> || E::arity == 0) {
    return true;
  } else if constexpr (E::role == Role::divide) {
    return survives_rounded_t<OperandType<0, E>>() && !reads_rounded_t<OperandType<1, E>>;
  } else if constexpr (E::role == Role::function) {
    return (E::Tag::manner == Manner::wave ||
            std::same_as<typename E::Tag, Math<"exp">>)&&survives_rounded_t<OperandType<0, E>>();
  } else {
    return []<std::size_t... I>(std::index_sequence<I...> /*all*/) {
      return (survives_rounded_t<OperandType<I, E>>() && ...);
    }
    (std::make_index_sequence<E::arity>{});
  }
}

}  // namespace tiba::detail
