// Bundles of arguments, and what their types say.
#pragma once

#include <boost/hana/basic_tuple.hpp>
#include <boost/hana/for_each.hpp>

#include "tiba/detail/model.hpp"
#include "tiba/dsl/given.hpp"
#include "tiba/options.hpp"

namespace tiba::detail {

template <class... Arguments>
struct Problem {
  boost::hana::basic_tuple<Arguments...> arguments;
};

template <class Value>
inline constexpr bool is_problem = false;
template <class... Arguments>
inline constexpr bool is_problem<Problem<Arguments...>> = true;

template <class Value>
struct ForAll {
  std::vector<Value> parts;
};

template <class Value>
inline constexpr bool is_for_all = false;

template <class Value>
inline constexpr bool is_for_all<ForAll<Value>> = true;

template <class Value>
inline constexpr bool is_first_order_system = false;

template <class Value>
inline constexpr bool is_unknown_interval = false;

template <class From, class To>
inline constexpr bool is_unknown_interval<UnknownInterval<From, To>> = true;

template <class Value>
inline constexpr bool is_guess = false;
template <class Target, class E>
inline constexpr bool is_guess<Guess<Target, E>> = true;

template <class Value>
inline constexpr bool is_until = false;
template <class E>
inline constexpr bool is_until<Until<E>> = true;

template <class Value>
inline constexpr bool is_given = false;
template <class Parameter, bool IsEstimated>
inline constexpr bool is_given<GivenValue<Parameter, IsEstimated>> = true;

template <class Value>
inline constexpr bool is_measurement = false;
template <class E>
inline constexpr bool is_measurement<Measurement<E>> = true;

/// Calls f with an argument, or with each that it bundles.
template <class Value, class F>
void for_each_part(const Value& value, const F& f) {
  if constexpr (is_problem<Value>) {
    boost::hana::for_each(value.arguments, [&f](const auto& part) { for_each_part(part, f); });
  } else if constexpr (is_for_all<Value>) {
    for (const auto& part : value.parts) {
      for_each_part(part, f);
    }
  } else {
    f(value);
  }
}

template <class Value, class... Choices>
concept OneOf = (std::same_as<Value, Choices> || ...);

template <class Value>
concept BranchOption = is_until<Value> || OneOf<Value, Variation, Recording>;

template <class Value>
concept ProblemPart = is_relation<Value> || is_problem<Value> || is_guess<Value> ||
    BranchOption<Value> || OneOf<Value, Interval, Tolerance, Breakpoints, MaxUnknowns,
                                 ProgressCallback, EarlierSolution, Spectrum, uniform_grid>;

/// Any value is let in, so that a wrong one is met by a sentence and not by a list of overloads.
template <class Value>
concept Argument = !std::is_void_v<Value>;

template <class Value>
concept OwnArgument =
    ProblemPart<Value> || Expression<Value> || is_for_all<Value> || is_first_order_system<Value> ||
    is_unknown_interval<Value> || is_given<Value> || is_measurement<Value>;

/// A call with nothing of ours in it is meant for a function of the user's with the same name.
template <class... Values>
concept MeantForTiba = sizeof...(Values) == 0 || (OwnArgument<Values> || ...);

/// What one argument adds to a problem.
template <class Value>
struct Summary {
  static constexpr int equations = 0;
  static constexpr int conditions = 0;
  static constexpr int intervals = std::same_as<Value, Interval> ? 1 : 0;
  static constexpr int spectra = std::same_as<Value, Spectrum> ? 1 : 0;
  static constexpr int variations = std::same_as<Value, Variation> ? 1 : 0;
  static constexpr bool has_branch_option = BranchOption<Value>;
  static constexpr int estimates = 0;
  static constexpr int measurements = 0;
  static constexpr int complex_relations = 0;
  static constexpr bool has_unknown_end = false;
  static constexpr bool is_counted_at_run_time =
      false;                                    // the counts here are then of each kind once
  static constexpr bool has_idle_part = false;  // of a complex relation, that no unknown can meet
  static constexpr bool understood = ProblemPart<Value>;
  static constexpr Facts facts{};
  static constexpr SymbolSet<0> equation_symbols{};
  static constexpr SymbolSet<0> symbols{};
  static constexpr SymbolSet<0> end_symbols{};
  static constexpr SymbolSet<0> givens{};  // estimates too
};

template <class Parameter, bool IsEstimated>
struct Summary<GivenValue<Parameter, IsEstimated>> : Summary<Tolerance> {
  static constexpr int estimates = IsEstimated ? 1 : 0;
  static constexpr auto givens = symbols_v<decltype(expanded(Parameter{})), true>;
};

template <class E>
struct Summary<Measurement<E>> : Summary<Tolerance> {
  static constexpr int measurements = 1;
  static constexpr Facts facts{.givens = facts_v<E>.givens};
};

template <class E>
struct Summary<Until<E>> : Summary<Recording> {
  static constexpr Facts facts{.has_sensitivity = facts_v<E>.has_sensitivity,
                               .givens = facts_v<E>.givens};
};

template <class From, class To>
struct Summary<UnknownInterval<From, To>> : Summary<Interval> {
  static constexpr bool has_unknown_end = true;
  static constexpr Facts facts{.degree = {.joint = 2}};
  static constexpr auto symbols = united<symbols_v<From, true>, symbols_v<To, true>>();
  static constexpr auto end_symbols = symbols;
};

/// A real relation, or a part of a complex one, by its expanded residual.
template <class E>
struct RealRelation {};

template <class E>
struct Summary<RealRelation<E>> : Summary<Tolerance> {
  static constexpr Facts facts = facts_v<E>;
  static constexpr int equations = facts.on_x ? 1 : 0;
  static constexpr int conditions = 1 - equations;
  static constexpr auto equation_symbols = symbols_v<std::conditional_t<facts.on_x, E, Zero>, true>;
  static constexpr auto symbols = symbols_v<E, true>;
};

template <class... All>
struct Summary<Problem<All...>> {
  static constexpr int equations = (0 + ... + Summary<All>::equations);
  static constexpr int conditions = (0 + ... + Summary<All>::conditions);
  static constexpr int intervals = (0 + ... + Summary<All>::intervals);
  static constexpr int spectra = (0 + ... + Summary<All>::spectra);
  static constexpr int variations = (0 + ... + Summary<All>::variations);
  static constexpr bool has_branch_option = (Summary<All>::has_branch_option || ...);
  static constexpr int estimates = (0 + ... + Summary<All>::estimates);
  static constexpr int measurements = (0 + ... + Summary<All>::measurements);
  static constexpr int complex_relations = (0 + ... + Summary<All>::complex_relations);
  static constexpr bool has_idle_part = (Summary<All>::has_idle_part || ...);
  static constexpr bool has_unknown_end = (Summary<All>::has_unknown_end || ...);
  static constexpr bool is_counted_at_run_time =
      ((Summary<All>::is_counted_at_run_time || Summary<All>::facts.has_element) || ...);
  static constexpr bool understood = (Summary<All>::understood && ...);
  static constexpr Facts facts = merged(Summary<All>::facts...);
  static constexpr auto equation_symbols = united<Summary<All>::equation_symbols...>();
  static constexpr auto symbols = united<Summary<All>::symbols...>();
  static constexpr auto end_symbols = united<Summary<All>::end_symbols...>();
  static constexpr auto givens = united<Summary<All>::givens...>();
  static constexpr auto unknowns = highest_orders(equation_symbols, Role::unknown);
  static constexpr auto parameters = highest_orders(symbols, Role::parameter);
};

template <class E>
struct Summary<Relation<E>> : Summary<RealRelation<E>> {};

template <class E>
requires(facts_v<E>.has_complex) struct Summary<Relation<E>> : Summary<Tolerance> {
  using Real = ExpandedPart<Part::real, E>;
  using Imaginary = ExpandedPart<Part::imaginary, E>;
  using Parts = Summary<
      std::conditional_t<facts_v<E>.is_complex,
                         Problem<RealRelation<Real>, RealRelation<Imaginary>>, RealRelation<Real>>>;

  static constexpr int equations = Parts::equations;
  static constexpr int conditions = Parts::conditions;
  static constexpr int complex_relations = facts_v<E>.is_complex ? 1 : 0;
  static constexpr bool has_idle_part =
      facts_v<E>.is_complex &&
      (equations == 1 || !facts_v<Real>.has_input || !facts_v<Imaginary>.has_input);
  static constexpr Facts facts = [] {
    Facts of_parts = Parts::facts;
    of_parts.not_analytic = facts_v<E>.not_analytic;
    of_parts.stray_dirac = facts_v<E>.stray_dirac;
    return of_parts;
  }();
  static constexpr auto equation_symbols = Parts::equation_symbols;
  static constexpr auto symbols = Parts::symbols;
};

/// The type of an argument once numbers stand for the parameters in `Names::givens`.
template <class Names, class Value>
struct Bound {
  using Type = Value;
};

template <class Names, template <class> class Holder, Expression E>
requires is_relation<Holder<E>> || is_until<Holder<E>> || is_measurement<Holder<E>>
struct Bound<Names, Holder<E>> {
  using Type = Holder<std::invoke_result_t<Binder<Names>, E>>;
};

template <class Names, class Target, class E>
struct Bound<Names, Guess<Target, E>> {
  using Type = Guess<Target, std::invoke_result_t<Binder<Names>, E>>;
};

template <class Names, class... All>
struct Bound<Names, Problem<All...>> {
  using Type = Problem<typename Bound<Names, All>::Type...>;
};

template <class Names, class Value>
struct Bound<Names, ForAll<Value>> {
  using Type = ForAll<typename Bound<Names, Value>::Type>;
};

template <class Names, class From, class To>
struct Bound<Names, UnknownInterval<From, To>> {
  using Placed = UnknownInterval<decltype(Binder<Names>{}.placed(From{})),
                                 decltype(Binder<Names>{}.placed(To{}))>;
  using Type =
      std::conditional_t<std::same_as<Placed, UnknownInterval<double, double>>, Interval, Placed>;
};

/// The same for its own given parameters.
template <class Value>
struct SelfBound {
  using Type = Value;
};

template <class Value>
requires(Summary<Value>::givens.size > 0) struct SelfBound<Value> : Bound<Summary<Value>, Value> {
};

template <class Value>
using AsSolved = typename SelfBound<Value>::Type;

template <class Value>
concept RelationOrProblem =
    is_relation<std::remove_cvref_t<Value>> || is_problem<std::remove_cvref_t<Value>> ||
    is_for_all<std::remove_cvref_t<Value>> || is_first_order_system<std::remove_cvref_t<Value>>;

}  // namespace tiba::detail

namespace tiba {

/// Bundles equations, conditions, the interval or options into one argument.
template <detail::Argument... Arguments>
requires detail::MeantForTiba<Arguments...>
auto problem(const Arguments&... arguments) {
  return detail::Problem<Arguments...>{boost::hana::basic_tuple<Arguments...>{arguments...}};
}

/// Whether a relation or a problem is affine in all its unknowns and parameters together, apart
/// from the parameters that it gives.
template <detail::RelationOrProblem Value>
inline constexpr bool is_linear_v =
    detail::Summary<detail::AsSolved<std::remove_cvref_t<Value>>>::facts.degree.joint <= 1;

/// The order of the highest derivative of an unknown in a relation or a problem.
template <detail::RelationOrProblem Value>
inline constexpr int order_v = detail::Summary<std::remove_cvref_t<Value>>::facts.order;

}  // namespace tiba
