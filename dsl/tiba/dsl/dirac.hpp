// Point sources.
#pragma once

#include "tiba/dsl/derivative.hpp"

namespace tiba::detail {

/// Of a real expression without inputs whose shape is at most affine.
template <Expression E>
double value_at_origin(const E& e) {
  if constexpr (E::role == Role::number) {
    return e.tag.value;
  } else if constexpr (E::role == Role::series) {
    double total = 0;
    for_each_child(e, [&total](const auto& term) { total += value_at_origin(term); });
    return total;
  } else if constexpr (E::arity == 0) {
    return 0;
  } else if constexpr (E::role == Role::negate) {
    return -value_at_origin(operand<0>(e));
  } else if constexpr (E::role == Role::function) {
    return with_operands(e,
                         [&e](const auto&... all) { return e.tag.value(value_at_origin(all)...); });
  } else {
    return arithmetic<E::role>(value_at_origin(operand<0>(e)), value_at_origin(operand<1>(e)));
  }
}

/// An expanded expression as it is between its point sources, where their terms vanish whatever the
/// other factors are.
template <Expression E>
auto between_sources(const E& e) {
  const auto rest = [](const auto& part) { return between_sources(part); };
  if constexpr (!facts_v<E>.has_dirac || facts_v<E>.stray_dirac) {
    return e;
  } else if constexpr (E::role == Role::dirac) {
    return Zero{};
  } else if constexpr (E::role == Role::series) {
    return with_each_term(e, rest);
  } else {
    return with_operands(e, [&](const auto&... all) {
      if constexpr (E::role == Role::multiply) {
        return product(rest(all)...);
      } else if constexpr (E::role == Role::divide) {
        return quotient(rest(all)...);
      } else {
        return linear_node(e.tag, rest(all)...);
      }
    });
  }
}

}  // namespace tiba::detail

namespace tiba {

/// A unit point source where `argument` is zero, as in dirac(x - 0.3). As usual, dirac(a * x) is
/// dirac(x) / |a|.
template <detail::Expression E>
auto dirac([[maybe_unused]] const E& argument) {
  using namespace detail;
  constexpr Facts facts = facts_v<E>;
  if constexpr (facts.has_input || facts.on_t || facts.has_complex ||
                facts.shape != Shape::affine) {
    static_assert(
        never<E>,
        "tiba: a point source stands at a fixed place; write dirac(x - c), where c is a number");
    return Node<DiracTag>{};
  } else {
    const double slope = value_at_origin(differentiate(argument));
    return make_node(DiracTag{{}, (0 - value_at_origin(argument)) / slope, 1 / std::abs(slope)});
  }
}

}  // namespace tiba
