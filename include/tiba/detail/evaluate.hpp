// The two routines of a kernel: one stores its knowns, and the other evaluates the rest in Jets.
#pragma once

#include "tiba/detail/knowns.hpp"
#include "tiba/dsl/symbol_set.hpp"

namespace tiba::detail {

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

/// Evaluates the expression Root at one point. Its inputs are its symbols, then the nodes that are
/// inputs of their own.
template <class Root, bool WithPartials>
struct Evaluator {
  static constexpr const auto& symbols = symbols_v<Root, false>;
  static constexpr int input_count = symbols.size + counts_v<Root>.own_inputs;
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
    } else if constexpr (is_own_input<E>) {
      return input<symbols.size + First.own_inputs>();
    } else if constexpr (E::arity == 0) {
      return input<symbols.find(symbol_of<typename E::Tag>())>();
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
