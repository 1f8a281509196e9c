// The one node type of the language, and the tags of its leaves.
#pragma once

#include <algorithm>
#include <array>
#include <boost/hana/basic_tuple.hpp>
#include <complex>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace tiba::detail {

/// What a node is. Every pass over an expression switches on this.
enum class Role {
  number,
  zero,  // known from its type to vanish, so that derivatives stay small and linear
  x,
  t,
  unknown,
  parameter,
  add,
  subtract,
  multiply,
  divide,
  negate,
  complex,  // operands: the real part and the imaginary part
  part,     // one of those, of its operand
  conjugate,
  function,
  comparison,
  where,
  derivative,  // operands: the expression, and its derivative written out
  point,
  integrate,
  fredholm,
  volterra,
  series,  // a sum whose terms are in its tag, since their number is known only at run time
  dirac,
};

/// How much of a complex quantity something is.
enum class Part { none, whole, real, imaginary };

using Complex = std::complex<double>;

/// False, but only once a template is instantiated.
template <class...>
inline constexpr bool never = false;

/// Whether an expression's value is of this type.
template <class E, class Value>
struct HasValueOf;

/// An operation and its operands, held by value.
template <class TagType, class... Operands>
struct Node {
  using Tag = TagType;
  static constexpr Role role = Tag::role;
  static constexpr std::size_t arity = sizeof...(Operands);

  Tag tag{};
  boost::hana::basic_tuple<Operands...> operands{};

  /// The value at a point, at t, or at another expression.
  template <class Argument>
  constexpr auto operator()(const Argument& argument) const {
    return evaluated_at(*this, argument);
  }

  /// The number that a known function has at a point. Anything else is met by a sentence.
  template <class Number>
  requires(std::same_as<Number, double> || std::same_as<Number, Complex>) &&
      HasValueOf<Node, Number>::value operator Number() const {
    return as_number(*this);
  }

  // NOLINTBEGIN(misc-unconventional-assign-operator): it exists only to explain a mistake
  template <class Other>
  requires(!std::same_as<Other, Node>) Other operator=(const Other& value) const {
    static_assert(never<Other>,
                  "tiba: an equation or a condition is a comparison, so write == and not =; and an "
                  "expression cannot grow by assignment, so sum a series inside a lambda");
    return value;
  }
  // NOLINTEND(misc-unconventional-assign-operator)
};

template <class T>
inline constexpr bool is_node = false;
template <class Tag, class... Operands>
inline constexpr bool is_node<Node<Tag, Operands...>> = true;

template <class T>
concept Expression = is_node<T>;

template <class T>
concept Arithmetic = std::is_arithmetic_v<T>;

template <class T>
inline constexpr bool is_std_complex = false;
template <class Real>
inline constexpr bool is_std_complex<std::complex<Real>> = true;

template <class T>
concept ComplexScalar = is_std_complex<T>;

template <class Tag, Expression... Operands>
constexpr Node<Tag, Operands...> make_node(const Tag& tag, const Operands&... operands) {
  return {tag, boost::hana::basic_tuple<Operands...>{operands...}};
}

template <std::size_t I, Expression E>
constexpr const auto& operand(const E& e) {
  return boost::hana::at_c<I>(e.operands);
}

template <std::size_t I, Expression E>
using OperandType = std::remove_cvref_t<decltype(operand<I>(std::declval<E>()))>;

/// Calls f with all the operands of e.
template <Expression E, class F>
constexpr auto with_operands(const E& e, const F& f) {
  return boost::hana::unpack(e.operands, f);
}

/// A string literal as a template argument.
template <std::size_t N>
struct Name {
  char text[N]{};
  constexpr Name(const char (&literal)[N]) { std::copy_n(literal, N, text); }
};

/// The name of a part of N, as in real(u).
template <Name N, Part P>
inline constexpr auto part_spelling = [] {
  char text[sizeof(N.text) + 6]{};
  std::copy_n(P == Part::real ? "real(" : "imag(", 5, text);
  *std::copy_n(N.text, sizeof(N.text) - 1, text + 5) = ')';
  return Name(text);
}();

template <Name N, Part P>
constexpr std::string_view spelling() {
  if constexpr (P == Part::real || P == Part::imaginary) {
    return part_spelling<N, P>.text;
  } else {
    return N.text;
  }
}

/// The u of real(u) or imag(u).
constexpr std::string_view whole_name(std::string_view of_part) {
  return of_part.substr(5, of_part.size() - 6);
}

/// A sensitivity is an unknown or a parameter of a name such as sensitivity(y, p).
inline constexpr std::string_view sensitivity_opening = "sensitivity(";

/// The tag of a node that needs no data.
template <Role R>
struct Plain {
  static constexpr Role role = R;
};

struct NumberTag : Plain<Role::number> {
  double value = 0;
};

struct ComplexNumberTag : Plain<Role::number> {
  Complex value;
};

/// One bit for each given parameter of a call.
using GivenSet = std::uint64_t;

/// A number that the call keeps, so that the core can see what a change in it does.
struct KeptNumber {
  const double* place = nullptr;
  constexpr operator double() const { return *place; }
};

/// A given parameter, which is a number to every pass but the one that differentiates by it.
template <int Index>
struct GivenTag : Plain<Role::number> {
  static constexpr GivenSet givens = GivenSet{1} << Index;
  KeptNumber value;
};

/// Which unknown of a name is meant: the only one, or an element of an array.
struct Single {};

struct Element {
  int index = 0;
  int array_size = 0;
};

template <Name N, int Order, bool AtT, Part P = Part::none, class Which = Single>
struct UnknownTag : Plain<Role::unknown> {
  static constexpr std::string_view name = spelling<N, P>();
  static constexpr int order = Order;
  static constexpr bool at_t = AtT;
  static constexpr Part part = P;
  template <int Other>
  using OfOrder = UnknownTag<N, Other, AtT, P, Which>;
  using MovedToT = UnknownTag<N, Order, true, P, Which>;
  template <Part Other>
  using OfPart = UnknownTag<N, Order, AtT, Other, Which>;

  [[no_unique_address]] Which which{};
};

template <class Tag>
concept ElementTag = std::same_as<decltype(Tag::which), Element>;

/// The same unknown or parameter under another tag, such as that of its derivative.
template <class Other, class Tag>
constexpr Node<Other> retagged([[maybe_unused]] const Tag& tag) {
  if constexpr (ElementTag<Tag>) {
    return {Other{{}, tag.which}};
  } else {
    return {};
  }
}

template <Name N, Part P = Part::none>
struct ParameterTag : Plain<Role::parameter> {
  static constexpr std::string_view name = spelling<N, P>();
  static constexpr Part part = P;
  template <Part Other>
  using OfPart = ParameterTag<N, Other>;
};

template <Part P>
struct PartTag : Plain<Role::part> {
  static constexpr std::string_view name = P == Part::real ? "real" : "imag";
  static constexpr Part part = P;
};

enum class Side { both, left, right };

/// In place of a number, the parameter that gives a point.
template <class Place>
concept ParameterPlace =
    Expression<Place> && Place::role == Role::parameter&& Place::Tag::part == Part::none;

template <Side S, class Place = double>
struct PointTag : Plain<Role::point> {
  static constexpr Side side = S;
  static constexpr bool moves = ParameterPlace<Place>;
  Place at{};
};

template <class From = double, class To = double>
struct IntegrateTag : Plain<Role::integrate> {
  static constexpr bool moves = ParameterPlace<From> || ParameterPlace<To>;
  bool whole = true;
  From from{};
  To to{};
};

/// A point value or an integral, whose point or limits may be given parameters.
template <class Tag, GivenSet Givens>
struct AtGivenTag : Tag {
  static constexpr GivenSet givens = Givens;
  std::array<GivenSet, 2> places{};  // the one that gives the point or the lower limit; the upper
};

/// What a point value or an integral gains as its point or its limits move with a parameter.
template <class Tag>
struct ShiftTag : Tag {
  static constexpr bool moves = true;
  std::string_view by;
  std::array<double, 2> rates{};  // of those places; a query leaves them to the solution
};

template <Expression TermType>
struct SeriesTag : Plain<Role::series> {
  using Term = TermType;
  std::shared_ptr<const std::vector<Term>> terms;
};

/// `weight` times a unit source at x = `at`. Its value is zero, and the jump conditions carry it.
struct DiracTag : Plain<Role::dirac> {
  double at = 0;
  double weight = 1;
};

/// Whether a node is made of others.
template <Expression E>
inline constexpr bool has_children = E::arity > 0 || E::role == Role::series;

/// Calls f with each operand of e, or with each of its terms.
template <Expression E, class F>
constexpr void for_each_child(const E& e, const F& f) {
  if constexpr (E::role == Role::series) {
    std::for_each(e.tag.terms->begin(), e.tag.terms->end(), f);
  } else {
    with_operands(e, [&f](const auto&... all) { (f(all), ...); });
  }
}

using Number = Node<NumberTag>;
using Zero = Node<Plain<Role::zero>>;
using X = Node<Plain<Role::x>>;
using T = Node<Plain<Role::t>>;

constexpr Number number(double value) { return make_node(NumberTag{{}, value}); }

}  // namespace tiba::detail
