// The user's own functions inside expressions, and what may stand as an operand.
#pragma once

#include <utility>

#include "tiba/dsl/complex_call.hpp"
#include "tiba/dsl/witness.hpp"

namespace tiba::detail {

/// A Value that carries the mixed derivative with respect to the arguments at Positions.
template <class Value, std::size_t... Positions>
struct Seeded {
  using Type = Value;
  static Value seed(Value value, std::size_t /*position*/) { return value; }
  static Value derivative(Value result) { return result; }
};

template <class Value, std::size_t First, std::size_t... Rest>
struct Seeded<Value, First, Rest...> {
  using Inner = Seeded<Value, Rest...>;
  using Type = Dual<typename Inner::Type>;
  static Type seed(Value value, std::size_t position) {
    return {Inner::seed(value, position), position == First ? 1.0 : 0.0};
  }
  static Value derivative(const Type& result) { return Inner::derivative(result.slope); }
};

/// The function F of real arguments, differentiated once in each of those at Positions.
template <class F, std::size_t... Positions>
struct CallTag : Plain<Role::function> {
  static constexpr Manner manner = Manner::opaque;
  static constexpr std::string_view name = sizeof...(Positions) == 0 ? "f" : "df";
  static constexpr bool gives_complex = gives_complex_v<std::remove_cvref_t<F>>;
  using Value = std::conditional_t<gives_complex, Complex, double>;
  F function;

  template <class... Arguments>
  [[nodiscard]] Value value(Arguments... arguments) const {
    return differentiate(std::index_sequence_for<Arguments...>{}, arguments...);
  }

  template <std::size_t I, class... Arguments>
  [[nodiscard]] constexpr auto slope(const Arguments&... arguments) const {
    if constexpr ((Expression<Arguments> && ...)) {
      return make_node(CallTag<F, Positions..., I>{{}, function}, arguments...);
    } else {
      return CallTag<const F&, Positions..., I>{{}, function}.value(arguments...);
    }
  }

 private:
  /// Arguments that are not differentiated stay double, so F need be generic only in the others.
  template <std::size_t I>
  static auto seed(double argument) {
    if constexpr (((Positions == I) || ...)) {
      return Seeded<double, Positions...>::seed(argument, I);
    } else {
      return argument;
    }
  }

  template <std::size_t... I, class... Arguments>
  [[nodiscard]] Value differentiate(std::index_sequence<I...> /*all*/,
                                    Arguments... arguments) const {
    if constexpr (std::is_invocable_v<const F&, decltype(seed<I>(arguments))...>) {
      return call_user(
          [&] { return Seeded<Value, Positions...>::derivative(function(seed<I>(arguments)...)); });
    } else {
      static_assert(sizeof...(Positions) != 0,
                    "tiba: the function given to fn cannot be called with these arguments; "
                    "write one expression in fn(f)(...) for each of its parameters");
      static_assert(sizeof...(Positions) == 0,
                    "tiba: a function applied to an unknown or a parameter, or placed under d1, "
                    "must be generic, so write [](auto v) { ... } instead of [](double v) { ... }, "
                    "and in it exp(v) without std::");
      return 0;
    }
  }
};

/// Specialised by a type that has its own node, as tiba::Function does.
template <class Value>
struct OwnNode;

template <class Value>
concept HasOwnNode = requires(const Value& value) {
  OwnNode<Value>::make(value);
};

template <class F>
concept FunctionOfX =
    !Expression<F> && !DualNumber<F> &&
    (std::is_invocable_r_v<double, const F&, double> || ReturnsComplex<F, double>);

/// Anything that may stand in an expression.
template <class Value>
concept Operand =
    Expression<Value> || Arithmetic<Value> || ComplexScalar<Value> || FunctionOfX<Value>;

template <class F, Expression... Arguments>
constexpr auto user_call(const F& function, const Arguments&... arguments) {
  constexpr bool takes_complex = (facts_v<Arguments>.is_complex || ...);
  if constexpr (takes_complex && !std::is_invocable_v<const F&, ValueOf<Arguments>...>) {
    static_assert(never<F>,
                  "tiba: the function given to fn cannot take a complex argument; give it an auto "
                  "parameter, or apply it to real(z), imag(z) or abs(z)");
    return Number{};
  } else if constexpr (takes_complex || ReturnsComplex<F, ValueOf<Arguments>...>) {
    return make_node(ComplexCallTag<F, facts_v<Arguments>.is_complex...>{{}, {function}},
                     arguments...);
  } else {
    return make_node(CallTag<F>{{}, function}, arguments...);
  }
}

template <Operand Value>
constexpr auto as_expression(const Value& value) {
  if constexpr (Expression<Value>) {
    return value;
  } else if constexpr (Arithmetic<Value>) {
    return number(static_cast<double>(value));
  } else if constexpr (ComplexScalar<Value>) {
    return make_node(ComplexNumberTag{{}, Complex(value)});
  } else if constexpr (HasOwnNode<Value>) {
    return OwnNode<Value>::make(value);
  } else {
    return user_call<std::decay_t<Value>>(value, X{});
  }
}

template <class F>
struct UserFunction {
  F function;

  template <Operand... Arguments>
  constexpr auto operator()(const Arguments&... arguments) const {
    return user_call(function, as_expression(arguments)...);
  }
};

}  // namespace tiba::detail

namespace tiba {

/// Lets `function` be applied to expressions: fn(kernel)(x, t), fn(rate)(y).
template <std::copy_constructible F>
constexpr detail::UserFunction<F> fn(F function) {
  return {std::move(function)};
}

}  // namespace tiba
