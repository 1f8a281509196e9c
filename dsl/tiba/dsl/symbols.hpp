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

inline constexpr double infinity = std::numeric_limits<double>::infinity();

namespace symbols {
inline constexpr detail::X x;
inline constexpr detail::T t;
inline constexpr unknown<"y"> y;
}  // namespace symbols

}  // namespace tiba
