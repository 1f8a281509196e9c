// Arithmetic, comparisons, where, and relations.
#pragma once

#include <functional>

#include "tiba/dsl/callable.hpp"

namespace tiba::detail {

/// A lambda or std::function of x. Other callable classes may have arithmetic of their own, so
/// they join an expression only beside something that already is one.
template <class F>
concept Closure = FunctionOfX<F> &&
    (std::same_as<F, std::function<double(double)>> ||
     std::same_as<F, std::function<Complex(double)>> ||
     (requires { &F::operator(); } &&
      (!std::is_copy_assignable_v<F> || std::is_convertible_v<F, double (*)(double)> ||
       std::is_convertible_v<F, Complex (*)(double)>)));

template <class Value>
concept Symbolic = Expression<Value> || HasOwnNode<Value> || Closure<Value>;

template <class A, class B>
concept SymbolicPair = (Symbolic<A> || Symbolic<B>)&&Operand<A>&& Operand<B>;

template <class A, class B>
concept ComparablePair = (Expression<A> || Expression<B>)&&Operand<A>&& Operand<B>;

/// The operation of a role, on numbers of any kind.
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

template <Role R, class A, class B>
constexpr auto binary(const A& a, const B& b) {
  return make_node(Plain<R>{}, as_expression(a), as_expression(b));
}

template <class A, class B>
requires SymbolicPair<A, B>
constexpr auto operator+(const A& a, const B& b) { return binary<Role::add>(a, b); }

template <class A, class B>
requires SymbolicPair<A, B>
constexpr auto operator-(const A& a, const B& b) { return binary<Role::subtract>(a, b); }

template <class A, class B>
requires SymbolicPair<A, B>
constexpr auto operator*(const A& a, const B& b) { return binary<Role::multiply>(a, b); }

template <class A, class B>
requires SymbolicPair<A, B>
constexpr auto operator/(const A& a, const B& b) { return binary<Role::divide>(a, b); }

template <Symbolic A>
constexpr auto operator-(const A& a) {
  return make_node(Plain<Role::negate>{}, as_expression(a));
}

template <Expression A>
constexpr A operator+(const A& a) {
  return a;
}

template <Name Spelling, class Compare>
struct ComparisonTag : Plain<Role::comparison> {
  static constexpr std::string_view name = Spelling.text;
  static constexpr bool holds(double a, double b) { return Compare{}(a, b); }
};

/// A comparison, which only `where` accepts.
template <Expression E>
struct Test {
  E comparison;

  explicit operator bool() const {
    static_assert(never<E>, "tiba: if and ?: cannot test x or y; write where(x < c, a, b)");
    return false;
  }
};

template <Name Spelling, class Compare, class A, class B>
constexpr auto compare(const A& a, const B& b) {
  auto node = make_node(ComparisonTag<Spelling, Compare>{}, as_expression(a), as_expression(b));
  static_assert(!facts_v<decltype(node)>.is_complex,
                "tiba: complex values have no order, so < and > cannot compare them; compare "
                "abs(z), real(z) or imag(z)");
  return Test<decltype(node)>{node};
}

template <class A, class B>
requires ComparablePair<A, B>
constexpr auto operator<(const A& a, const B& b) { return compare<"<", std::less<>>(a, b); }

template <class A, class B>
requires ComparablePair<A, B>
constexpr auto operator<=(const A& a, const B& b) { return compare<"<=", std::less_equal<>>(a, b); }

template <class A, class B>
requires ComparablePair<A, B>
constexpr auto operator>(const A& a, const B& b) { return compare<">", std::greater<>>(a, b); }

template <class A, class B>
requires ComparablePair<A, B>
constexpr auto operator>=(const A& a, const B& b) {
  return compare<">=", std::greater_equal<>>(a, b);
}

template <class A, class B>
constexpr auto operator&&(const Test<A>& a, const Test<B>& b) {
  return compare<"&&", std::logical_and<>>(a.comparison, b.comparison);
}

template <class A, class B>
constexpr auto operator||(const Test<A>& a, const Test<B>& b) {
  return compare<"||", std::logical_or<>>(a.comparison, b.comparison);
}

/// An equation or a condition.
template <Expression E>
struct Relation {
  using Residual = E;
  E residual;  // left side minus right side
};

template <class Value>
inline constexpr bool is_relation = false;
template <class E>
inline constexpr bool is_relation<Relation<E>> = true;

template <class A, class B>
requires ComparablePair<A, B>
constexpr auto operator==(const A& a, const B& b) {
  auto residual = binary<Role::subtract>(a, b);
  return Relation<decltype(residual)>{residual};
}

}  // namespace tiba::detail

namespace tiba {

// A lambda brings no namespace of ours with it, so 2 * lambda needs these.
using detail::operator+;  // NOLINT(misc-unused-using-decls)
using detail::operator-;  // NOLINT(misc-unused-using-decls)
using detail::operator*;  // NOLINT(misc-unused-using-decls)
using detail::operator/;  // NOLINT(misc-unused-using-decls)

/// `a` where the test holds and `b` elsewhere. Only the chosen one is evaluated.
template <class E, detail::Operand A, detail::Operand B>
constexpr auto where(const detail::Test<E>& test, const A& a, const B& b) {
  return detail::make_node(detail::Plain<detail::Role::where>{}, test.comparison,
                           detail::as_expression(a), detail::as_expression(b));
}

}  // namespace tiba
