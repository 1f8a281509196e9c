// Rewrites a complex expression in terms of real unknowns, real point values and real integrals.
//
// Products, quotients and functions of complex values stay as they are, and are evaluated in
// complex arithmetic. Writing them out would double the expression at every level.
#pragma once

#include <boost/hana/concat.hpp>

#include "tiba/dsl/complex_words.hpp"
#include "tiba/dsl/series.hpp"
#include "tiba/dsl/zeros.hpp"

namespace tiba::detail {

/// One part of an expanded expression. It reads only the parts of the unknowns that it needs, so
/// that the core sees the structure of an equation.
template <Part P, Expression E>
constexpr auto part_of(const E& e) {
  constexpr bool is_real = P == Part::real;
  constexpr Facts facts = facts_v<E>;
  if constexpr (!facts.is_complex) {
    if constexpr (is_real) {
      return e;
    } else {
      return Zero{};
    }
  } else if constexpr (E::role == Role::number) {
    return number(is_real ? e.tag.value.real() : e.tag.value.imag());
  } else if constexpr (E::role == Role::complex) {
    return operand < is_real ? 0 : 1 > (e);
  } else if constexpr (!facts.has_input || E::role == Role::function) {
    // Data keeps both parts, so that one which is only rounding is not taken for a feature.
    return make_node(PartTag<P>{}, e);
  } else if constexpr (E::role == Role::conjugate && is_real) {
    return part_of<P>(operand<0>(e));
  } else if constexpr (E::role == Role::conjugate || E::role == Role::negate) {
    return negated(part_of<P>(operand<0>(e)));
  } else if constexpr (E::role == Role::where) {
    return make_node(e.tag, operand<0>(e), part_of<P>(operand<1>(e)), part_of<P>(operand<2>(e)));
  } else {
    const auto& a = operand<0>(e);
    const auto& b = operand<1>(e);
    constexpr bool a_is_real = !facts_v<OperandType<0, E>>.is_complex;
    constexpr bool b_is_real = !facts_v<OperandType<1, E>>.is_complex;
    if constexpr (E::role == Role::derivative) {
      return linear_node(e.tag, part_of<P>(a), part_of<P>(b));
    } else if constexpr (E::role == Role::add) {
      return sum(part_of<P>(a), part_of<P>(b));
    } else if constexpr (E::role == Role::subtract) {
      return sum(part_of<P>(a), negated(part_of<P>(b)));
    } else if constexpr (E::role == Role::multiply && a_is_real) {
      return product(a, part_of<P>(b));
    } else if constexpr (E::role == Role::multiply && b_is_real) {
      return product(part_of<P>(a), b);
    } else if constexpr (b_is_real) {
      return quotient(part_of<P>(a), b);
    } else {
      return make_node(PartTag<P>{}, e);
    }
  }
}

/// A point value or an integral of one part. An integrand keeps the other part beside it, unless it
/// is all real, since quadrature could not converge on a part that is only rounding.
template <Part P, class Tag, Expression E>
constexpr auto nested_part(const Tag& tag, const E& e) {
  if constexpr (Tag::role != Role::point && facts_v<E>.is_complex &&
                facts_v<decltype(part_of<P>(e))>.has_complex) {
    return make_node(tag, make_node(PartTag<P>{}, e));
  } else {
    return make_node(tag, part_of<P>(e));
  }
}

/// The real arguments that stand for one argument of a function.
template <Expression E>
constexpr auto real_arguments(const E& e) {
  if constexpr (facts_v<E>.is_complex) {
    return boost::hana::make_basic_tuple(part_of<Part::real>(e), part_of<Part::imaginary>(e));
  } else {
    return boost::hana::make_basic_tuple(e);
  }
}

template <Expression First, Expression Second, Expression... Rest>
constexpr auto real_arguments(const First& first, const Second& second, const Rest&... rest) {
  return boost::hana::concat(real_arguments(first), real_arguments(second, rest...));
}

/// A node with this tag, from operands that have been expanded.
template <class Tag, Expression... Operands>
constexpr auto expanded_node(const Tag& tag, const Operands&... operands) {
  constexpr bool takes_complex = (facts_v<Operands>.is_complex || ...);
  constexpr Plain<Role::complex> both;
  if constexpr (sizeof...(Operands) == 0 && Tag::role != Role::number) {
    return make_node(both, retagged<typename Tag::template OfPart<Part::real>>(tag),
                     retagged<typename Tag::template OfPart<Part::imaginary>>(tag));
  } else if constexpr (Tag::role == Role::part) {
    return part_of<Tag::part>(operands...);
  } else if constexpr (is_nested(Tag::role) && takes_complex) {
    return make_node(both, nested_part<Part::real>(tag, operands...),
                     nested_part<Part::imaginary>(tag, operands...));
  } else if constexpr (requires { tag.on_parts; }) {
    return boost::hana::unpack(real_arguments(operands...), [&tag](const auto&... reals) {
      return make_node(CallTag<decltype(tag.on_parts)>{{}, tag.on_parts}, reals...);
    });
  } else if constexpr (is_of_parts<Tag>) {
    return of_parts(tag, part_of<Part::real>(operands...), part_of<Part::imaginary>(operands...));
  } else if constexpr (std::same_as<Tag, Math<"abs">> && takes_complex) {
    return expanded_node(OfPartsTag<"abs">{}, operands...);
  } else if constexpr (Tag::role == Role::conjugate && !takes_complex) {
    return part_of<Part::real>(operands...);
  } else {
    return make_node(tag, operands...);
  }
}

template <class E>
concept NestedPart = is_nested(E::role) && OperandType<0, E>::role == Role::part;

/// A complex series that reads inputs becomes two real ones. Its terms have been expanded.
template <Expression E>
auto split_series(const E& e) {
  if constexpr (facts_v<E>.is_complex && facts_v<E>.has_input) {
    return make_node(
        Plain<Role::complex>{},
        with_each_term(e, [](const auto& term) { return part_of<Part::real>(term); }),
        with_each_term(e, [](const auto& term) { return part_of<Part::imaginary>(term); }));
  } else {
    return e;
  }
}

template <Expression E>
constexpr auto expanded(const E& e) {
  if constexpr (!facts_v<E>.has_complex) {
    return e;
  } else if constexpr (E::role == Role::series) {
    return split_series(with_each_term(e, [](const auto& term) { return expanded(term); }));
  } else if constexpr (NestedPart<E>) {
    return nested_part<OperandType<0, E>::Tag::part>(e.tag, expanded(operand<0>(operand<0>(e))));
  } else {
    return with_operands(
        e, [&e](const auto&... all) { return expanded_node(e.tag, expanded(all)...); });
  }
}

template <Part P, Expression E>
using ExpandedPart = decltype(part_of<P>(expanded(std::declval<E>())));

}  // namespace tiba::detail
