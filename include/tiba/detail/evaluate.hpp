// The two routines of a kernel: subexpressions without inputs in plain numbers, the rest in Jets.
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
                                  E::arity > 0 && E::role != Role::part;

/// Stored subexpressions and nested values are numbered from left to right.
struct Counts {
  int knowns = 0;
  int nested = 0;
  constexpr Counts operator+(Counts other) const {
    return {knowns + other.knowns, nested + other.nested};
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
  } else if constexpr (is_nested(E::role)) {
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

template <Role R, class A, class B>
[[gnu::always_inline]] inline auto arithmetic(const A& a, const B& b) {
  if constexpr (R == Role::add) {
    return a + b;
  } else if constexpr (R == Role::subtract) {
    return a - b;
  } else if constexpr (R == Role::multiply) {
    return a * b;
  } else {
    return a / b;
  }
}

/// The value at the i-th point of an expanded expression without inputs.
template <Expression E>
inline ValueOf<E> known_value(const E& e, const Batch& batch, int i) {
  if constexpr (E::role == Role::number) {
    return e.tag.value;
  } else if constexpr (E::role == Role::zero) {
    return 0;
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
    return E::Tag::side == Side::both && !facts_v<OperandType<0, E>>.has_input && !facts_v<E>.on_t;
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

/// An infinite slope, as of sqrt at 0, counts as zero: it must not spoil the other partials.
template <std::size_t I, class Real, class Argument, class Tag, class... Values>
void add_chain_term([[maybe_unused]] Real& result, [[maybe_unused]] const Argument& argument,
                    [[maybe_unused]] const Tag& tag, [[maybe_unused]] Values... values) {
  if constexpr (!std::same_as<Argument, double>) {
    double slope = result.a;
    if constexpr (!std::same_as<Tag, Math<"exp">>) {
      slope = tag.template slope<I>(values...);
    }
    result.v += (std::isfinite(slope) ? slope : 0.0) * argument.v;
  }
}

template <std::size_t I, class Real, class Argument, class Tag, class... Values>
void add_chain_term([[maybe_unused]] ComplexJet<Real>& result,
                    [[maybe_unused]] const Argument& argument, [[maybe_unused]] const Tag& tag,
                    [[maybe_unused]] Values... values) {
  if constexpr (!std::same_as<Real, double> && !Scalar<Argument>) {
    const Complex slope = tag.template slope<I>(values...);
    add_partials(result, std::isfinite(slope.real() + slope.imag()) ? slope : 0.0, argument);
  }
}

/// Evaluates the expression Root at one point. Its inputs are its symbols, then its nested values.
template <class Root, bool WithPartials>
struct Evaluator {
  static constexpr const auto& symbols = symbols_v<Root, false>;
  static constexpr int input_count = symbols.size + counts_v<Root>.nested;
  static constexpr bool differentiates = WithPartials && input_count > 0;
  using Real = std::conditional_t<differentiates, ceres::Jet<double, input_count>, double>;

  const Batch& batch;
  int i;
  unsigned& negative_denominators;

  template <int Index>
  [[nodiscard]] Real input() const {
    if constexpr (differentiates) {
      return Real(batch.inputs[Index][i], Index);
    } else {
      return batch.inputs[Index][i];
    }
  }

  template <Counts First, std::size_t I, Expression E>
  [[nodiscard, gnu::always_inline]] auto child(const E& e) const {
    return value<First + counts_before<E, I>()>(operand<I>(e));
  }

  template <bool IsComplex, class Value>
  [[gnu::always_inline]] static auto widened(const Value& value) {
    if constexpr (IsComplex) {
      return complex_jet<Real>(value);
    } else {
      return Real(value);
    }
  }

  template <class Tag, std::size_t... I, class... Arguments>
  static auto apply(const Tag& tag, std::index_sequence<I...> /*all*/,
                    const Arguments&... arguments) {
    const auto value = tag.value(scalar_part(arguments)...);
    auto result = widened<std::same_as<decltype(value), const Complex>>(value);
    (add_chain_term<I>(result, arguments, tag, scalar_part(arguments)...), ...);
    return result;
  }

  template <Counts First, Expression E, std::size_t... I>
  [[nodiscard]] auto function(const E& e, std::index_sequence<I...> all) const {
    if constexpr (FixedPower<typename E::Tag> && !facts_v<E>.is_complex) {
      const auto base = child<First, 0>(e);
      negative_denominators += e.tag.exponent < 0 && scalar_part(base) < 0 ? 1 : 0;
      return apply(e.tag, all, base);
    } else {
      return apply(e.tag, all, child<First, I>(e)...);
    }
  }

  template <Counts First, Expression E>
  [[nodiscard, gnu::always_inline]] auto value(const E& e) const {
    constexpr bool is_complex = facts_v<E>.is_complex;
    if constexpr (is_stored<E> && is_complex) {
      return Complex(batch.knowns[First.knowns * batch.count + i],
                     batch.knowns[(First.knowns + 1) * batch.count + i]);
    } else if constexpr (is_stored<E>) {
      return batch.knowns[First.knowns * batch.count + i];
    } else if constexpr (E::role == Role::part) {
      return value_part<E::Tag::part>(child<First, 0>(e));
    } else if constexpr (!facts_v<E>.has_input) {
      return known_value(e, batch, i);
    } else if constexpr (E::arity == 0) {
      return input<symbols.find(symbol_of<typename E::Tag>())>();
    } else if constexpr (is_nested(E::role)) {
      return input<symbols.size + First.nested>();
    } else if constexpr (E::role == Role::complex) {
      return ComplexJet<Real>{Real(child<First, 0>(e)), Real(child<First, 1>(e))};
    } else if constexpr (is_complex && passes_through(E::role)) {
      const auto z = widened<true>(child<First, 0>(e));
      return ComplexJet<Real>{E::role == Role::negate ? -z.real : z.real, -z.imaginary};
    } else if constexpr (E::role == Role::negate) {
      return -child<First, 0>(e);
    } else if constexpr (E::role == Role::derivative && is_complex) {
      return widened<true>(child<First, 1>(e));
    } else if constexpr (E::role == Role::derivative) {
      return child<First, 1>(e);
    } else if constexpr (E::role == Role::function) {
      return function<First>(e, std::make_index_sequence<E::arity>{});
    } else if constexpr (E::role == Role::where) {
      return child<First, 0>(e) != 0 ? widened<is_complex>(child<First, 1>(e))
                                     : widened<is_complex>(child<First, 2>(e));
    } else if constexpr (E::role == Role::comparison) {
      return E::Tag::holds(scalar_part(child<First, 0>(e)), scalar_part(child<First, 1>(e)));
    } else {
      const auto second = child<First, 1>(e);
      if constexpr (E::role == Role::divide && facts_v<OperandType<1, E>>.has_input &&
                    !facts_v<OperandType<1, E>>.is_complex) {
        negative_denominators += scalar_part(second) < 0 ? 1 : 0;
      }
      if constexpr (is_complex) {
        return complex_arithmetic<E::role, Real>(child<First, 0>(e), second);
      } else {
        return arithmetic<E::role>(child<First, 0>(e), second);
      }
    }
  }
};

/// The value of a whole kernel. One that is a part also notes the modulus, if that is wanted.
template <Expression E, bool WithPartials>
[[gnu::always_inline]] inline auto root_value(const Evaluator<E, WithPartials>& point, const E& e) {
  if constexpr (E::role == Role::part) {
    const auto whole = point.template child<Counts{}, 0>(e);
    if (point.batch.moduli != nullptr) {
      const Complex value = scalar_part(whole);
      point.batch.moduli[point.i] = std::max(std::abs(value.real()), std::abs(value.imag()));
    }
    return value_part<E::Tag::part>(whole);
  } else {
    return point.template value<Counts{}>(e);
  }
}

template <Expression E>
void prepare_batch(const void* expression, const Batch& batch) {
  for (int i = 0; i < batch.count; ++i) {
    store_knowns<0>(*static_cast<const E*>(expression), batch, i, true);
  }
}

template <Expression E, bool WithPartials>
void evaluate_batch(const void* expression, const Batch& batch) {
  using Point = Evaluator<E, WithPartials>;
  unsigned pole_sides = 0;
  for (int i = 0; i < batch.count; ++i) {
    unsigned negatives = 0;
    const typename Point::Real result(
        root_value(Point{batch, i, negatives}, *static_cast<const E*>(expression)));
    pole_sides |= 1U << (negatives % 32);
    batch.values[i] = scalar_part(result);
    if constexpr (Point::differentiates) {
      for (int input = 0; input < Point::input_count; ++input) {
        batch.partials[input][i] = result.v[input];
      }
    }
  }
  if (batch.pole_sides != nullptr) {
    *batch.pole_sides |= pole_sides;
  }
}

}  // namespace tiba::detail
