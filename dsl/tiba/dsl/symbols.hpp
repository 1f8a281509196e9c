// The names that problems are written in.
#pragma once

#include <limits>

#include "tiba/dsl/node.hpp"

namespace tiba {

/// An unknown function: constexpr unknown<"u"> u;
template <detail::Name N>
using unknown = detail::Node<detail::UnknownTag<N, 0, false>>;

/// An unknown number: constexpr parameter<"k"> k;
template <detail::Name N>
using parameter = detail::Node<detail::ParameterTag<N>>;

/// A complex function of the real x: constexpr complex_unknown<"u"> u;
template <detail::Name N>
using complex_unknown = detail::Node<detail::UnknownTag<N, 0, false, detail::Part::whole>>;

/// A complex number to find: constexpr complex_parameter<"k"> k;
template <detail::Name N>
using complex_parameter = detail::Node<detail::ParameterTag<N, detail::Part::whole>>;

inline constexpr double infinity = std::numeric_limits<double>::infinity();

namespace symbols {
inline constexpr detail::X x;
inline constexpr detail::T t;
inline constexpr unknown<"y"> y;
using namespace std::complex_literals;
}  // namespace symbols

}  // namespace tiba
