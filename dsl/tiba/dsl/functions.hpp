// The functions of <cmath>. Each slope is written once, and serves for real and complex numbers,
// dual numbers and expressions.
#pragma once

#include <cmath>
#include <numbers>

#include "tiba/dsl/operators.hpp"

namespace tiba::detail {

template <class A>
concept Scalar = std::same_as<A, double> || std::same_as<A, Complex>;

/// Applies a function's tag to numbers, to dual numbers or to expressions.
template <class Tag, Scalar... Arguments>
auto call(const Tag& tag, const Arguments&... arguments) {
  return tag.value(arguments...);
}

template <class Tag, Expression... Arguments>
constexpr auto call(const Tag& tag, const Arguments&... arguments) {
  return make_node(tag, arguments...);
}

/// A term of the chain rule. An argument that does not move adds nothing, even where the function's
/// slope is infinite, as that of sqrt is at 0.
template <std::size_t I, class Tag, class Real, class... Values>
Real chained_slope(const Tag& tag, const Real& inner, const Values&... values) {
  if constexpr (Scalar<Real>) {
    if (inner == 0.0) {
      return inner;
    }
  }
  return tag.template slope<I>(values...) * inner;
}

template <class Tag, class Real>
Dual<Real> call(const Tag& tag, const Dual<Real>& a) {
  return {call(tag, a.value), chained_slope<0>(tag, a.slope, a.value)};
}

template <class Tag, class Real>
Dual<Real> call(const Tag& tag, const Dual<Real>& a, const Dual<Real>& b) {
  return {call(tag, a.value, b.value), chained_slope<0>(tag, a.slope, a.value, b.value) +
                                           chained_slope<1>(tag, b.slope, a.value, b.value)};
}

/// By multiplying where the exponent is whole, which keeps a real or an imaginary result so.
inline Complex complex_power(Complex base, double exponent) {
  constexpr double largest_multiplied = 100;
  if (exponent != std::round(exponent) || std::abs(exponent) > largest_multiplied) {
    return std::pow(base, exponent);
  }
  Complex power = 1;
  base = exponent < 0 ? 1.0 / base : base;
  for (auto bits = static_cast<unsigned>(std::abs(exponent)); bits > 0; bits /= 2, base *= base) {
    power = bits % 2 == 1 ? power * base : power;
  }
  return power;
}

/// factor * a^exponent. The factor lets d3(pow(x, 2)) be zero at x = 0, and not 0 / 0.
template <OnComplex Kind>
struct Power : Plain<Role::function> {
  static constexpr Manner manner = Manner::algebraic;
  static constexpr OnComplex on_complex = Kind;
  static constexpr std::string_view name = "pow";
  double factor = 1;
  double exponent = 1;

  [[nodiscard]] double value(double a) const {
    if (factor == 0) {
      return 0;
    }
    if (exponent == 1 || exponent == 2) {
      return factor * (exponent == 1 ? a : a * a);
    }
    return factor * (exponent == 3 ? a * a * a : std::pow(a, exponent));
  }

  [[nodiscard]] Complex value(const Complex& a) const {
    return factor == 0 ? 0.0 : factor * complex_power(a, exponent);
  }

  template <std::size_t, class A>
  [[nodiscard]] constexpr auto slope(const A& a) const {
    return call(Power{{}, factor * exponent, exponent - 1}, a);
  }
};

using PowerTag = Power<OnComplex::cut>;
using WholePowerTag = Power<OnComplex::analytic>;

template <class Tag>
concept FixedPower = std::same_as<Tag, PowerTag> || std::same_as<Tag, WholePowerTag>;

struct SignTag : Plain<Role::function> {
  static constexpr Manner manner = Manner::opaque;
  static constexpr std::string_view name = "sign";
  static double value(double a) { return std::copysign(1.0, a); }

  template <std::size_t, class A>
  static constexpr auto slope(const A& /*a*/) {
    return 0.0;
  }
};

template <class A>
concept MathArgument = Expression<A> || HasOwnNode<A> || DualNumber<A>;

template <class A>
constexpr auto math_argument(const A& a) {
  if constexpr (DualNumber<A>) {
    return a;
  } else {
    return as_expression(a);
  }
}

/// The tag of the function of one argument with the given name.
template <Name N>
struct Math;

template <Name N, class A>
constexpr auto math(const A& a) {
  return call(Math<N>{}, a);
}

/// The square root in the slope of an inverse function. For a complex argument it comes from that
/// function's own value, which keeps it on the same side of a branch cut.
template <Name Inverse, Name Slope, class A, class Square>
constexpr auto root_on_branch([[maybe_unused]] const A& a, [[maybe_unused]] const Square& square) {
  if constexpr (ComplexScalar<A> || ComplexDual<A> || facts_v<A>.is_complex) {
    return math<Slope>(math<Inverse>(a));
  } else {
    return math<"sqrt">(square);
  }
}

/// The slope of tanh, which 1 - tanh^2 would bury in rounding noise.
struct SechSquaredTag : Plain<Role::function> {
  static constexpr Manner manner = Manner::smooth;
  static constexpr OnComplex on_complex = OnComplex::analytic;
  static constexpr std::string_view name = "sech2";
  static double value(double a) { return std::pow(std::cosh(a), -2); }
  static Complex value(const Complex& a) { return complex_power(std::cosh(a), -2); }

  template <std::size_t, class A>
  static constexpr auto slope(const A& a) {
    return -2.0 * math<"tanh">(a) * call(SechSquaredTag{}, a);
  }
};

}  // namespace tiba::detail

#define TIBA_DEFINE_FUNCTION(spelling, its_manner, of_complex, its_slope) \
  namespace tiba::detail {                                                \
  template <>                                                             \
  struct Math<#spelling> : Plain<Role::function> {                        \
    static constexpr Manner manner = Manner::its_manner;                  \
    static constexpr OnComplex on_complex = OnComplex::of_complex;        \
    static constexpr std::string_view name = #spelling;                   \
    template <Scalar A>                                                   \
    static auto value(A a) {                                              \
      return std::spelling(a);                                            \
    }                                                                     \
    template <std::size_t, class A>                                       \
    static constexpr auto slope(const A& a) {                             \
      return its_slope;                                                   \
    }                                                                     \
  };                                                                      \
  template <MathArgument A>                                               \
  constexpr auto spelling(const A& a) {                                   \
    return math<#spelling>(math_argument(a));                             \
  }                                                                       \
  }                                                                       \
  namespace tiba {                                                        \
  using detail::spelling; /* NOLINT(misc-unused-using-decls) */           \
  }

// clang-format off
TIBA_DEFINE_FUNCTION(sqrt, algebraic, cut, 0.5 / math<"sqrt">(a))
TIBA_DEFINE_FUNCTION(cbrt, algebraic, refused, call(PowerTag{{}, 1.0 / 3, -2}, math<"cbrt">(a)))
TIBA_DEFINE_FUNCTION(exp, smooth, analytic, math<"exp">(a))
TIBA_DEFINE_FUNCTION(expm1, smooth, refused, math<"exp">(a))
TIBA_DEFINE_FUNCTION(log, algebraic, cut, 1.0 / a)
TIBA_DEFINE_FUNCTION(log10, algebraic, cut, std::numbers::log10e / a)
TIBA_DEFINE_FUNCTION(log1p, algebraic, refused, 1.0 / (1.0 + a))
TIBA_DEFINE_FUNCTION(abs, opaque, by_parts, call(SignTag{}, a))
TIBA_DEFINE_FUNCTION(fabs, opaque, refused, call(SignTag{}, a))
TIBA_DEFINE_FUNCTION(erf, smooth, refused, 2 * std::numbers::inv_sqrtpi * math<"exp">(-a * a))
TIBA_DEFINE_FUNCTION(erfc, smooth, refused, -2 * std::numbers::inv_sqrtpi * math<"exp">(-a * a))
TIBA_DEFINE_FUNCTION(sin, wave, analytic, math<"cos">(a))
TIBA_DEFINE_FUNCTION(cos, wave, analytic, -math<"sin">(a))
TIBA_DEFINE_FUNCTION(tan, smooth, analytic, call(WholePowerTag{{}, 1, -2}, math<"cos">(a)))
TIBA_DEFINE_FUNCTION(asin, smooth, cut, (1.0 / root_on_branch<"asin", "cos">(a, (1.0 - a) * (1.0 + a))))
TIBA_DEFINE_FUNCTION(acos, smooth, cut, (-1.0 / root_on_branch<"acos", "sin">(a, (1.0 - a) * (1.0 + a))))
TIBA_DEFINE_FUNCTION(atan, smooth, cut, 1.0 / (1.0 + a * a))
TIBA_DEFINE_FUNCTION(sinh, smooth, analytic, math<"cosh">(a))
TIBA_DEFINE_FUNCTION(cosh, smooth, analytic, math<"sinh">(a))
TIBA_DEFINE_FUNCTION(tanh, smooth, analytic, call(SechSquaredTag{}, a))
TIBA_DEFINE_FUNCTION(asinh, smooth, cut, (1.0 / root_on_branch<"asinh", "cosh">(a, a * a + 1.0)))
TIBA_DEFINE_FUNCTION(acosh, smooth, cut, (1.0 / root_on_branch<"acosh", "sinh">(a, (a - 1.0) * (a + 1.0))))
TIBA_DEFINE_FUNCTION(atanh, smooth, cut, 1.0 / ((1.0 - a) * (1.0 + a)))
// clang-format on

#undef TIBA_DEFINE_FUNCTION

namespace tiba::detail {

struct GeneralPowerTag : Plain<Role::function> {
  static constexpr Manner manner = Manner::smooth;
  static constexpr OnComplex on_complex = OnComplex::cut;
  static constexpr std::string_view name = "pow";

  template <Scalar A, Scalar B>
  static auto value(A a, B b) {
    return std::pow(a, b);
  }

  template <std::size_t I, class A, class B>
  static constexpr auto slope(const A& a, const B& b) {
    if constexpr (I == 0) {
      return b * call(GeneralPowerTag{}, a, b - 1.0);
    } else {
      return math<"log">(a) * call(GeneralPowerTag{}, a, b);
    }
  }
};

struct Atan2Tag : Plain<Role::function> {
  static constexpr Manner manner = Manner::opaque;
  static constexpr std::string_view name = "atan2";
  static double value(double a, double b) { return std::atan2(a, b); }

  template <std::size_t I, class A, class B>
  static constexpr auto slope(const A& a, const B& b) {
    if constexpr (I == 0) {
      return b / (a * a + b * b);
    } else {
      return -a / (a * a + b * b);
    }
  }
};

struct HypotTag : Plain<Role::function> {
  static constexpr Manner manner = Manner::opaque;
  static constexpr std::string_view name = "hypot";
  static double value(double a, double b) { return std::hypot(a, b); }

  template <std::size_t I, class A, class B>
  static constexpr auto slope(const A& a, const B& b) {
    if constexpr (I == 0) {
      return a / call(HypotTag{}, a, b);
    } else {
      return b / call(HypotTag{}, a, b);
    }
  }
};

template <class Tag, class A, class B>
constexpr auto call_with_two(const A& a, const B& b) {
  if constexpr (DualNumber<A> || DualNumber<B>) {
    using Common = decltype(a + b);
    return call(Tag{}, Common(a), Common(b));
  } else {
    return call(Tag{}, as_expression(a), as_expression(b));
  }
}

template <class A, class B>
requires MathArgument<A> || MathArgument<B>
constexpr auto pow(const A& base, const B& exponent) {
  if constexpr (Arithmetic<B>) {
    using Tag = std::conditional_t<std::integral<B>, WholePowerTag, PowerTag>;
    return call(Tag{{}, 1, static_cast<double>(exponent)}, math_argument(base));
  } else {
    return call_with_two<GeneralPowerTag>(base, exponent);
  }
}

template <class A, class B>
requires MathArgument<A> || MathArgument<B>
constexpr auto atan2(const A& a, const B& b) { return call_with_two<Atan2Tag>(a, b); }

template <class A, class B>
requires MathArgument<A> || MathArgument<B>
constexpr auto hypot(const A& a, const B& b) { return call_with_two<HypotTag>(a, b); }

/// `a` where `first` exceeds `second`, and otherwise `b`.
template <class A, class B>
constexpr auto choose(const auto& first, const auto& second, const A& a, const B& b) {
  if constexpr (DualNumber<A> || DualNumber<B>) {
    using Common = std::conditional_t<DualNumber<A>, A, B>;
    return Common(first) > Common(second) ? Common(a) : Common(b);
  } else {
    return where(as_expression(first) > as_expression(second), a, b);
  }
}

template <class A, class B>
requires MathArgument<A> || MathArgument<B>
constexpr auto fmax(const A& a, const B& b) { return choose(a, b, a, b); }

template <class A, class B>
requires MathArgument<A> || MathArgument<B>
constexpr auto fmin(const A& a, const B& b) { return choose(b, a, a, b); }

// Found through their arguments alone, so that they clash with no variable of the user's.
template <class A, class B>
requires MathArgument<A> || MathArgument<B>
constexpr auto max(const A& a, const B& b) { return fmax(a, b); }

template <class A, class B>
requires MathArgument<A> || MathArgument<B>
constexpr auto min(const A& a, const B& b) { return fmin(a, b); }

}  // namespace tiba::detail

namespace tiba {
using detail::atan2;  // NOLINT(misc-unused-using-decls)
using detail::fmax;   // NOLINT(misc-unused-using-decls)
using detail::fmin;   // NOLINT(misc-unused-using-decls)
using detail::hypot;  // NOLINT(misc-unused-using-decls)
using detail::pow;    // NOLINT(misc-unused-using-decls)
}  // namespace tiba
