// A user's function that takes or gives complex values, as a function of real ones.
#pragma once

#include <array>
#include <tuple>

#include "tiba/dsl/dual.hpp"
#include "tiba/dsl/facts.hpp"

namespace tiba::detail {

template <class A, class B>
auto complex_of(const A& real_part, const B& imaginary_part) {
  if constexpr (DualNumber<A> || DualNumber<B>) {
    return real_part + imaginary_part * Complex(0, 1);
  } else {
    return Complex(real_part, imaginary_part);
  }
}

/// F, with two real arguments in place of each complex one.
template <class F, bool... IsComplex>
class OnParts {
  template <std::size_t I, class Reals>
  static auto argument(const Reals& reals) {
    constexpr std::array<bool, sizeof...(IsComplex)> is_complex{IsComplex...};
    constexpr std::size_t first = I + std::count(is_complex.begin(), is_complex.begin() + I, true);
    if constexpr (is_complex[I]) {
      return complex_of(std::get<first>(reals), std::get<first + 1>(reals));
    } else {
      return std::get<first>(reals);
    }
  }

  template <class Reals, std::size_t... I>
  static auto apply(const F& f, const Reals& reals, std::index_sequence<I...> /*all*/)
      -> decltype(f(argument<I>(reals)...)) {
    return f(argument<I>(reals)...);
  }

  using Arguments = std::make_index_sequence<sizeof...(IsComplex)>;

 public:
  static constexpr bool gives_complex = ComplexScalar<std::remove_cvref_t<
      std::invoke_result_t<const F&, std::conditional_t<IsComplex, Complex, double>...>>>;

  F function;

  template <class... Reals>
  auto operator()(const Reals&... reals) const
      -> std::decay_t<decltype(apply(function, std::tuple(reals...), Arguments{}))> {
    return apply(function, std::tuple(reals...), Arguments{});
  }
};

template <class F>
inline constexpr bool gives_complex_v = false;
template <class F, bool... IsComplex>
inline constexpr bool gives_complex_v<OnParts<F, IsComplex...>> =
    OnParts<F, IsComplex...>::gives_complex;

/// Such a function as it is written, before its arguments are split.
template <class F, bool... IsComplex>
struct ComplexCallTag : Plain<Role::function> {
  static constexpr Manner manner = Manner::opaque;
  static constexpr OnComplex on_complex = OnComplex::by_parts;
  static constexpr std::string_view name = "f";
  static constexpr bool gives_complex = OnParts<F, IsComplex...>::gives_complex;
  OnParts<F, IsComplex...> on_parts;
};

template <class F, class... Values>
concept ReturnsComplex =
    ComplexScalar<std::remove_cvref_t<std::invoke_result_t<const F&, Values...>>>;

}  // namespace tiba::detail
