// Expressions and relations as text, spelt as they are typed.
#pragma once

#include <array>
#include <charconv>
#include <ostream>
#include <string>

#include "tiba/dsl/functions.hpp"

namespace tiba::detail {

/// The shortest text that reads back as the same number, in any locale.
inline std::string exact_text(double value) {
  if (std::isinf(value)) {
    return value > 0 ? "infinity" : "-infinity";
  }
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

/// Used in place of operator+, on which GCC 12 gives false warnings in users' builds.
inline std::string joined(std::initializer_list<std::string_view> parts) {
  std::string all;
  for (const std::string_view part : parts) {
    all.append(part);
  }
  return all;
}

/// As 2i or (1 - 2i).
inline std::string exact_text(const Complex& value) {
  return value.real() == 0
             ? joined({exact_text(value.imag()), "i"})
             : joined({"(", exact_text(value.real()), value.imag() < 0 ? " - " : " + ",
                       exact_text(std::abs(value.imag())), "i)"});
}

/// Of a point that is a parameter.
template <ParameterPlace Place>
std::string exact_text(const Place& /*place*/) {
  return std::string(Place::Tag::name);
}

inline std::string element_text(std::string_view array, int index) {
  return joined({array, "[", std::to_string(index), "]"});
}

/// As c[3], or as real(c[3]) for a part, whose `name` is real(c).
inline std::string element_text(std::string_view name, Part part, int index) {
  const bool is_part = part == Part::real || part == Part::imaginary;
  return is_part ? joined({element_text(name.substr(0, name.size() - 1), index), ")"})
                 : element_text(name, index);
}

template <class Tag>
std::string name_of([[maybe_unused]] const Tag& tag) {
  if constexpr (ElementTag<Tag>) {
    return element_text(Tag::name, Tag::part, tag.which.index);
  } else {
    return std::string(Tag::name);
  }
}

inline std::string derivative_text(int order, const std::string& of) {
  const bool named = order <= 4;
  return order == 0
             ? of
             : joined({named ? "d" : "d<", std::to_string(order), named ? "(" : ">(", of, ")"});
}

/// How tightly a node binds; an operand that binds less than its place needs gets brackets.
constexpr int binding(Role role) {
  switch (role) {
    case Role::comparison:
      return 0;
    case Role::add:
    case Role::subtract:
    case Role::series:
      return 1;
    case Role::multiply:
    case Role::divide:
      return 2;
    case Role::negate:
      return 3;
    default:
      return 4;
  }
}

template <Expression E>
std::string text(const E& e, int needed_binding = 0);

template <Expression E>
std::string call_text(std::string_view name, const E& e, const std::string& more = "") {
  return with_operands(e, [&](const auto& first, const auto&... rest) {
    return joined({name, "(", text(first), joined({", ", text(rest)})..., more, ")"});
  });
}

template <Expression E>
std::string leaf_text(const E& e) {
  if constexpr (E::role == Role::number) {
    return exact_text(e.tag.value);
  } else if constexpr (E::role == Role::unknown) {
    return joined({derivative_text(E::Tag::order, name_of(e.tag)), E::Tag::at_t ? "(t)" : ""});
  } else if constexpr (E::role == Role::parameter) {
    return std::string(E::Tag::name);
  } else if constexpr (E::role == Role::dirac) {
    const std::string shift =
        joined({e.tag.at < 0 ? " + " : " - ", exact_text(std::abs(e.tag.at))});
    return e.tag.weight == 1 ? joined({"dirac(x", e.tag.at == 0 ? "" : shift, ")"})
                             : joined({"dirac((x", shift, ")/", exact_text(e.tag.weight), ")"});
  } else if constexpr (E::role == Role::series) {
    std::string all;
    for_each_child(e, [&all](const auto& term) {
      all.append(all.empty() ? "" : " + ").append(text(term, binding(Role::add)));
    });
    return all.empty() ? "0" : all;
  } else {
    return E::role == Role::x ? "x" : (E::role == Role::t ? "t" : "0");
  }
}

template <Expression E>
std::string nested_text(const E& e) {
  if constexpr (E::role == Role::point) {
    if (E::Tag::side == Side::both) {
      return joined({text(operand<0>(e), 4), "(", exact_text(e.tag.at), ")"});
    }
    return call_text(E::Tag::side == Side::left ? "left" : "right", e,
                     joined({", ", exact_text(e.tag.at)}));
  } else if constexpr (E::role == Role::integrate) {
    const std::string limits = joined({", ", exact_text(e.tag.from), ", ", exact_text(e.tag.to)});
    return call_text("integrate", e, e.tag.whole ? "" : limits);
  } else {
    return call_text(E::role == Role::fredholm ? "fredholm" : "volterra", e);
  }
}

template <Expression E>
std::string text(const E& e, int needed_binding) {
  constexpr int own = binding(E::role);
  if (own < needed_binding) {
    return joined({"(", text(e), ")"});
  }
  if constexpr (E::arity == 0) {
    return leaf_text(e);
  } else if constexpr (is_nested(E::role)) {
    return nested_text(e);
  } else if constexpr (FixedPower<typename E::Tag>) {
    return call_text("pow", e, joined({", ", exact_text(e.tag.exponent)}));
  } else if constexpr (E::role == Role::function || E::role == Role::part) {
    return call_text(E::Tag::name, e);
  } else if constexpr (E::role == Role::complex || E::role == Role::conjugate) {
    return call_text(E::role == Role::complex ? "complex" : "conj", e);
  } else if constexpr (E::role == Role::where) {
    return call_text("where", e);
  } else if constexpr (E::role == Role::derivative) {
    return derivative_text(1, text(operand<0>(e)));
  } else if constexpr (E::role == Role::negate) {
    return joined({"-", text(operand<0>(e), own + 1)});
  } else if constexpr (E::role == Role::comparison) {
    return joined({text(operand<0>(e), 1), " ", E::Tag::name, " ", text(operand<1>(e), 1)});
  } else {
    const char* const sign =
        own == 1 ? (E::role == Role::add ? " + " : " - ") : (E::role == Role::multiply ? "*" : "/");
    return joined({text(operand<0>(e), own), sign, text(operand<1>(e), own + 1)});
  }
}

template <class Value>
concept Printable = Expression<Value> || is_relation<Value>;

/// The expression or relation as text.
template <Printable Value>
std::string to_string(const Value& value) {
  if constexpr (Expression<Value>) {
    return text(value);
  } else {
    return joined({text(operand<0>(value.residual)), " == ", text(operand<1>(value.residual))});
  }
}

template <Printable Value>
std::ostream& operator<<(std::ostream& out, const Value& value) {
  return out << to_string(value);
}

}  // namespace tiba::detail

namespace tiba {
using detail::to_string;  // NOLINT(misc-unused-using-decls)
}  // namespace tiba
