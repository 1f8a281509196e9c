// Operators that exist only to meet a likely mistake with one sentence.
#pragma once

#include "tiba/dsl/operators.hpp"

namespace tiba::detail {

template <class Value>
inline constexpr bool is_test = false;
template <class E>
inline constexpr bool is_test<Test<E>> = true;

template <class Value>
concept OfTheLanguage = Expression<Value> || is_test<Value> || is_relation<Value>;

template <class A, class B>
concept Mismatched = (OfTheLanguage<A> || OfTheLanguage<B>)&&!(Operand<A> && Operand<B>);

template <class A, class B>
constexpr auto explain_mismatch() {
  if constexpr (is_test<A> || is_test<B>) {
    static_assert(never<A>,
                  "tiba: a comparison belongs in where, as in where(x > 0.2 && x < 0.4, 3, 0)");
  } else if constexpr (is_relation<A> || is_relation<B>) {
    static_assert(never<A>,
                  "tiba: a relation has one ==; write y(0) == 0, y(1) == 0 as two conditions");
  } else {
    static_assert(never<A>,
                  "tiba: an operand must be a number, an expression, or a const callable of one "
                  "double; write a kernel as fn(k)(x, t), and data as table(xs, ys)");
  }
  return Number{};
}

#define TIBA_EXPLAIN_MISMATCH(sign) \
  template <class A, class B>       \
  requires Mismatched<A, B>         \
  constexpr auto operator sign(const A& /*a*/, const B& /*b*/) { return explain_mismatch<A, B>(); }

TIBA_EXPLAIN_MISMATCH(+)
TIBA_EXPLAIN_MISMATCH(-)
TIBA_EXPLAIN_MISMATCH(*)
TIBA_EXPLAIN_MISMATCH(/)
TIBA_EXPLAIN_MISMATCH(==)
TIBA_EXPLAIN_MISMATCH(<)
TIBA_EXPLAIN_MISMATCH(<=)
TIBA_EXPLAIN_MISMATCH(>)
TIBA_EXPLAIN_MISMATCH(>=)

#undef TIBA_EXPLAIN_MISMATCH

template <OfTheLanguage A, class B>
constexpr auto operator^(const A& a, const B& /*exponent*/) {
  static_assert(never<B>, "tiba: ^ is not a power in C++; write pow(y, 2) or y * y");
  return a;
}

}  // namespace tiba::detail
