// What the tests of sensitivities and fits share.
#pragma once

#include "support.hpp"

inline constexpr parameter<"p"> p;
inline constexpr parameter<"r"> r;

/// Why a solution withholds the sensitivity of e to p.
inline std::string lack_of(const Solution& solution, const auto& e) {
  return thrown<std::domain_error>([&] { (void)solution[sensitivity(e, p)]; });
}

/// The derivative of f, by central differences of the fourth order.
inline double difference(const RealFunction& f, double at, double step = 1e-3) {
  return (8 * (f(at + step) - f(at - step)) - (f(at + 2 * step) - f(at - 2 * step))) / (12 * step);
}
