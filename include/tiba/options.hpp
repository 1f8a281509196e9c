// The interval and the options of a solve. Each is a plain value; its arguments are checked by
// the call that uses it, which throws std::invalid_argument.
#pragma once

#include <complex>
#include <functional>
#include <optional>
#include <vector>

#include "tiba/detail/settings.hpp"
#include "tiba/solution.hpp"

namespace tiba {

namespace detail {

struct Tolerance {
  double value;
};
struct Breakpoints {
  std::vector<double> points;
};
struct MaxUnknowns {
  double count;
};
struct ProgressCallback {
  std::function<bool(const Progress&)> callback;
};
template <class Target, class E>
struct Guess {
  Target target;
  E expression;
};

struct Recording {
  std::vector<double> values;
};
template <class E>
struct Until {
  E residual;
};

/// Each end is a number or a parameter, and at least one is a parameter.
template <class From, class To>
struct UnknownInterval {
  From from;
  To to;
};
template <class Value>
concept NeedsSolving = Expression<Value> &&(symbols_v<Value, true>.size > 0);

template <class Parameter, bool IsEstimated>
struct GivenValue {
  Complex value;
  double low = 0;  // of an estimate
  double high = 0;
};

template <class E>
struct Measurement {
  E expression;
  std::shared_ptr<const DataPoints> data;
};

struct EarlierSolution {
  Solution solution;
};

}  // namespace detail

/// The interval. Either end may be infinite.
constexpr detail::Interval on(double from, double to) { return {from, to}; }

/// An interval with an unknown end, or two. Each is a parameter, and takes one more condition.
template <class From, class To>
requires detail::NeedsSolving<From> || detail::NeedsSolving<To>
constexpr auto on(const From& from, const To& to) {
  using namespace detail;
  if constexpr (Place<From> && Place<To> && !std::same_as<From, To>) {
    return UnknownInterval<PlaceOf<From>, PlaceOf<To>>{PlaceOf<From>(from), PlaceOf<To>(to)};
  } else {
    static_assert(
        never<From>,
        "tiba: an unknown end is a real parameter itself, as in on(0, T); for on(-T, T), "
        "give each end a parameter of its own and add the condition a == -b, or give both");
    return Interval{};
  }
}

/// The largest error of each unknown, relative to its largest magnitude. 1e-8 by default.
constexpr detail::Tolerance tolerance(double value) { return {value}; }

/// Points where the data is not smooth, or has a very narrow feature.
template <detail::Arithmetic... Points>
detail::Breakpoints breakpoints(Points... points) {
  return {{static_cast<double>(points)...}};
}

template <detail::Numbers Points = std::vector<double>>
detail::Breakpoints breakpoints(const Points& points) {
  return {detail::copied(points)};
}

/// The size of the discrete system at which refinement gives up.
template <detail::Arithmetic Count>
constexpr detail::MaxUnknowns max_unknowns(Count count) {
  return {static_cast<double>(count)};
}

/// Calls `callback` at each refinement or continuation step. Returning false stops the solve.
template <std::invocable<const Progress&> F>
detail::ProgressCallback on_progress(F callback) {
  if constexpr (std::is_void_v<std::invoke_result_t<F&, const Progress&>>) {
    return {[callback](const Progress& progress) mutable {
      callback(progress);
      return true;
    }};
  } else {
    return {std::move(callback)};
  }
}

/// Where a nonlinear solve starts for one unknown or parameter.
template <detail::Expression Target, detail::Operand Value>
auto guess(const Target& target, const Value& value) {
  using namespace detail;
  using E = decltype(as_expression(value));
  static_assert(!has_children<Target> && facts_v<Target>.has_input && facts_v<Target>.order == 0,
                "tiba: a guess is for an unknown or a parameter itself, as in guess(y, 1 - x)");
  static_assert(facts_v<E>.degree.in_functions == 0 && !facts_v<E>.on_t && !facts_v<E>.has_dirac &&
                    (facts_v<Target>.on_x || !facts_v<E>.on_x),
                "tiba: a guess must be a number, or for an unknown function an expression in x");
  static_assert(facts_v<Target>.is_complex || !facts_v<E>.is_complex,
                "tiba: a real unknown or parameter cannot start from a complex guess; declare it "
                "as a complex_unknown or a complex_parameter, or take real(...) of the guess");
  return Guess<Target, E>{target, as_expression(value)};
}

/// Starts from an earlier solution, on its panels.
inline detail::EarlierSolution guess(const Solution& earlier) { return {earlier}; }

template <detail::Operand Value>
detail::EarlierSolution guess(const Value& /*value*/) {
  static_assert(detail::never<Value>, "tiba: say what the guess is for, as in guess(y, 1 - x)");
  return {};
}

/// The parameter has this value, and needs no condition. It counts as a constant, and the result
/// holds the sensitivities to it.
template <detail::Expression Parameter, class Value>
requires std::convertible_to<Value, double> || detail::ComplexScalar<Value>
constexpr auto given(const Parameter& /*parameter*/, const Value& value) {
  using namespace detail;
  if constexpr (Parameter::role != Role::parameter) {
    static_assert(never<Parameter>,
                  "tiba: given takes a parameter itself; declare it as constexpr "
                  "parameter<\"p\"> p");
    return Breakpoints{};
  } else if constexpr (ComplexScalar<Value>) {
    static_assert(facts_v<Parameter>.is_complex,
                  "tiba: a real parameter cannot be given a complex value; declare it as a "
                  "complex_parameter");
    return GivenValue<Parameter, false>{Complex(value)};
  } else {
    return GivenValue<Parameter, false>{static_cast<double>(value)};
  }
}

/// The parameter of a branch, which needs no condition. The branch starts at `from`, or at the
/// parameter's guess, heads for `to`, and ends where it leaves the range.
template <detail::Expression Varied>
constexpr detail::Variation vary(const Varied& /*parameter*/, double from, double to) {
  if constexpr (detail::ParameterPlace<Varied>) {
    return {Varied::Tag::name, from, to};
  } else {
    static_assert(detail::never<Varied>,
                  "tiba: vary takes a real parameter itself; declare it as constexpr "
                  "parameter<\"lambda\"> lambda");
    return {};
  }
}

/// A branch also ends where this condition first holds after its start.
template <std::copy_constructible Condition>
auto until(const Condition& condition) {
  using namespace detail;
  if constexpr (is_relation<Condition>) {
    constexpr Facts facts = facts_v<typename Condition::Residual>;
    static_assert(!facts.on_x && !facts.on_t && !facts.has_dirac,
                  "tiba: until takes a condition on numbers, as in until(y(0.5) == 10)");
    static_assert(!facts.is_complex,
                  "tiba: until takes a real condition, as in until(abs(u(0.5)) == 10)");
    return Until<typename Condition::Residual>{condition.residual};
  } else {
    static_assert(never<Condition>,
                  "tiba: until takes a condition written with ==, as in until(y(0.5) == 10)");
    return Recording{};
  }
}

/// Values of a branch's parameter at which solutions are wanted.
template <detail::Arithmetic... Values>
detail::Recording record_at(Values... values) {
  return {{static_cast<double>(values)...}};
}

template <detail::Numbers Values = std::vector<double>>
detail::Recording record_at(const Values& values) {
  return {detail::copied(values)};
}

/// Asks eigenpairs for the `count` eigenvalues of least modulus.
constexpr detail::Spectrum lowest(long long count) { return {0.0, count}; }

/// Asks eigenpairs for the `count` eigenvalues of least real part: the ground state first.
constexpr detail::Spectrum leftmost(long long count) { return {0.0, count, true}; }

/// Asks eigenpairs for the `count` eigenvalues nearest to `shift`.
constexpr detail::Spectrum nearest(std::complex<double> shift, long long count) {
  return {shift, count};
}

}  // namespace tiba
