// The subexpressions without inputs, which a kernel evaluates once for each point and stores.
#pragma once

#include "tiba/detail/complex_jet.hpp"
#include "tiba/detail/program.hpp"
#include "tiba/dsl/expand.hpp"
#include "tiba/dsl/symbol_set.hpp"

namespace tiba::detail {

/// Whether E is worth storing: it has no inputs, varies, and costs something. In place of a part,
/// the whole is stored.
template <class E>
inline constexpr bool is_stored = !facts_v<E>.has_input && (facts_v<E>.on_x || facts_v<E>.on_t) &&
                                  has_children<E> && E::role != Role::part;

/// Stored subexpressions, and the nodes that are inputs of their own, are numbered from left to
/// right.
struct Counts {
  int knowns = 0;
  int own_inputs = 0;
  constexpr Counts operator+(Counts other) const {
    return {knowns + other.knowns, own_inputs + other.own_inputs};
  }
};

template <class E>
inline constexpr Counts counts_v{};

/// The counts of the operands of E before the I-th. A derivative runs only its expansion.
template <class E, std::size_t I>
constexpr Counts counts_before() {
  if constexpr (I == 0 || (I == 1 && E::role == Role::derivative)) {
    return {};
  } else {
    return counts_before<E, I - 1>() + counts_v<OperandType<I - 1, E>>;
  }
}

template <class E>
constexpr Counts node_counts() {
  if constexpr (is_stored<E>) {
    return {facts_v<E>.is_complex ? 2 : 1, 0};
  } else if constexpr (is_own_input<E>) {
    return {0, 1};
  } else {
    return counts_before<E, E::arity>();
  }
}

template <class Tag, class... Operands>
inline constexpr Counts counts_v<Node<Tag, Operands...>> = node_counts<Node<Tag, Operands...>>();

/// One bit for each known that is an imaginary part, as far as there are bits.
template <class E, std::size_t I = 0>
constexpr std::uint64_t imaginary_knowns() {
  if constexpr (is_stored<E> || !facts_v<E>.has_complex || is_nested(E::role) || I == E::arity) {
    return is_stored<E> && facts_v<E>.is_complex ? 2 : 0;
  } else if constexpr (constexpr int first = counts_before<E, I>().knowns;
                       first >= 64 || (E::role == Role::derivative && I == 0)) {
    return imaginary_knowns<E, I + 1>();
  } else {
    return imaginary_knowns<OperandType<I, E>>() << first | imaginary_knowns<E, I + 1>();
  }
}

/// The value at the i-th point of an expanded expression without inputs.
template <Expression E>
inline ValueOf<E> known_value(const E& e, const Batch& batch, int i) {
  if constexpr (E::role == Role::number) {
    return e.tag.value;
  } else if constexpr (E::role == Role::zero || E::role == Role::dirac) {
    return 0;
  } else if constexpr (E::role == Role::series) {
    ValueOf<E> total = 0;
    for_each_child(e, [&](const auto& term) { total += known_value(term, batch, i); });
    return total;
  } else if constexpr (E::role == Role::x) {
    return batch.x[i];
  } else if constexpr (E::role == Role::t) {
    return batch.t[i];
  } else if constexpr (std::same_as<E, Node<Plain<Role::subtract>, X, T>>) {
    return batch.offset[i];
  } else if constexpr (std::same_as<E, Node<Plain<Role::subtract>, T, X>>) {
    return -batch.offset[i];
  } else if constexpr (E::role == Role::negate) {
    return -known_value(operand<0>(e), batch, i);
  } else if constexpr (E::role == Role::complex) {
    return {known_value(operand<0>(e), batch, i), known_value(operand<1>(e), batch, i)};
  } else if constexpr (E::role == Role::part) {
    return value_part<E::Tag::part>(known_value(operand<0>(e), batch, i));
  } else if constexpr (E::role == Role::conjugate) {
    return std::conj(known_value(operand<0>(e), batch, i));
  } else if constexpr (E::role == Role::derivative) {
    return known_value(operand<1>(e), batch, i);
  } else if constexpr (E::role == Role::function) {
    return with_operands(
        e, [&](const auto&... all) { return e.tag.value(known_value(all, batch, i)...); });
  } else if constexpr (E::role == Role::where) {
    return known_value(operand<0>(e), batch, i) != 0 ? known_value(operand<1>(e), batch, i)
                                                     : known_value(operand<2>(e), batch, i);
  } else if constexpr (E::role == Role::comparison) {
    return E::Tag::holds(known_value(operand<0>(e), batch, i),
                         known_value(operand<1>(e), batch, i));
  } else {
    return arithmetic<E::role>(known_value(operand<0>(e), batch, i),
                               known_value(operand<1>(e), batch, i));
  }
}

template <Expression E>
constexpr bool is_known_at_a_point() {
  if constexpr (E::role == Role::point) {
    return E::Tag::side == Side::both && !E::Tag::moves && !facts_v<OperandType<0, E>>.has_input &&
           !facts_v<E>.on_t;
  } else {
    return false;
  }
}

template <Expression E>
ValueOf<E> as_number([[maybe_unused]] const E& e) {
  if constexpr (is_known_at_a_point<E>()) {
    return known_value(expanded(operand<0>(e)), {.count = 1, .x = &e.tag.at}, 0);
  } else {
    static_assert(facts_v<E>.on_x || facts_v<E>.on_t,
                  "tiba: this value is not known before solving; ask a solution for it with square "
                  "brackets, as in sol[k] or sol[y(0)]");
    static_assert(!facts_v<E>.on_x && !facts_v<E>.on_t,
                  "tiba: a function that takes a double cannot be applied to x or y; give it an "
                  "auto parameter, or write sin(y) without std::, or use fn(f)(x)");
    return 0;
  }
}

/// Stores the knowns of e from number First on. Those of a branch not taken are zero.
template <int First, std::size_t I = 0, Expression E>
inline void store_knowns(const E& e, const Batch& batch, int i, bool taken) {
  if constexpr (is_stored<E>) {
    const ValueOf<E> value = taken ? known_value(e, batch, i) : 0.0;
    batch.knowns[First * batch.count + i] = value_part<Part::real>(value);
    if constexpr (facts_v<E>.is_complex) {
      batch.knowns[(First + 1) * batch.count + i] = value.imag();
    }
  } else if constexpr (counts_v<E>.knowns > 0 && I < E::arity) {
    bool operand_taken = taken;
    if constexpr (E::role == Role::where && I > 0 && !facts_v<OperandType<0, E>>.has_input) {
      operand_taken = taken && (known_value(operand<0>(e), batch, i) != 0) == (I == 1);
    }
    if constexpr (E::role != Role::derivative || I == 1) {
      store_knowns<First + counts_before<E, I>().knowns>(operand<I>(e), batch, i, operand_taken);
    }
    store_knowns<First, I + 1>(e, batch, i, taken);
  }
}

}  // namespace tiba::detail
