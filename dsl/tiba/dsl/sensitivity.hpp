// The total derivative of an expression by a given parameter, for a solution to evaluate.
#pragma once

#include "tiba/dsl/derivative.hpp"

namespace tiba::detail {

template <Name Of, class Parameter>
inline constexpr auto sensitivity_spelling = [] {
  constexpr std::array<std::string_view, 5> pieces{sensitivity_opening, Of.text, ", ",
                                                   Parameter::name, ")"};
  char text[sensitivity_opening.size() + sizeof(Of.text) + Parameter::name.size() + 3]{};
  char* next = text;
  for (const std::string_view piece : pieces) {
    next = std::copy(piece.begin(), piece.end(), next);
  }
  return Name(text);
}();

/// Stands for whichever given parameter a solution has in focus, so that one expression serves all.
struct InFocus {
  static constexpr std::string_view name = "?";
};

/// Types do not show which parameters are given, or which ends move. So each symbol gets a
/// sensitivity and each integral a shift, which the solution may find to be zero.
template <class Parameter>
struct ByParameter {
  template <Expression E>
  static constexpr bool changes = facts_v<E>.has_input;

  template <Name N, int Order, bool AtT, Part P, class Which>
  static constexpr auto of(const Node<UnknownTag<N, Order, AtT, P, Which>>& e) {
    return retagged<UnknownTag<sensitivity_spelling<N, Parameter>, Order, AtT, P, Which>>(e.tag);
  }

  template <Name N, Part P>
  static constexpr auto of(const Node<ParameterTag<N, P>>& /*e*/) {
    return Node<ParameterTag<sensitivity_spelling<N, Parameter>, P>>{};
  }

  template <class Tag, Expression E>
  static constexpr auto of(const Node<Tag, E>& e) {
    const auto within = linear_node(e.tag, differentiate(operand<0>(e), ByParameter{}));
    if constexpr (Tag::role != Role::point || requires { requires Tag::moves; }) {
      return sum(within, make_node(ShiftTag<Tag>{e.tag, Parameter::name}, operand<0>(e)));
    } else {
      return within;
    }
  }
};

/// A function if e is one, and complex if e is.
template <class Parameter, Expression E>
constexpr auto total_derivative(const E& e) {
  const auto of_kind = [](const auto& found) {
    if constexpr (facts_v<E>.on_x && !facts_v<std::remove_cvref_t<decltype(found)>>.on_x) {
      return found + make_node(Plain<Role::derivative>{}, X{}, Zero{});  // zero, even at infinity
    } else {
      return found;
    }
  };
  auto found = of_kind(differentiate(expanded(e), ByParameter<Parameter>{}));
  if constexpr (facts_v<E>.is_complex && !facts_v<decltype(found)>.is_complex) {
    return make_node(Plain<Role::complex>{}, found, Zero{});
  } else {
    return found;
  }
}

}  // namespace tiba::detail

namespace tiba {

/// How e changes with a given parameter, at fixed x, when the solution follows that parameter. Ask
/// a solution for it, as in sol[sensitivity(y(1), p)].
template <detail::Expression E, detail::Expression Parameter>
constexpr auto sensitivity(const E& e, [[maybe_unused]] const Parameter& parameter) {
  using namespace detail;
  using Leaf = decltype(expanded(parameter));
  if constexpr (Leaf::role != Role::parameter) {
    static_assert(never<E>,
                  "tiba: a sensitivity is by a real parameter itself, as in sensitivity(y(1), p); "
                  "for a complex one, take real(p) and imag(p) in turn");
    return e;
  } else if constexpr (facts_v<E>.has_sensitivity) {
    static_assert(never<E>,
                  "tiba: a sensitivity has no sensitivity of its own; give the first one an "
                  "unknown and an equation");
    return e;
  } else if constexpr (facts_v<E>.has_dirac) {
    return e;  // which a solution refuses
  } else {
    return total_derivative<typename Leaf::Tag>(e);
  }
}

}  // namespace tiba
