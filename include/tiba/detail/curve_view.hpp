// What the language reads from a computed function that serves as a coefficient.
#pragma once

#include <array>
#include <span>

namespace tiba::detail {

struct Curve;

/// The order-th derivative at a point; NaN outside the interval.
double evaluate(const Curve& curve, double at, int order);
/// Where the curve is not smooth.
std::span<const double> corners(const Curve& curve);
/// Panel edges fine enough to show every feature of the curve.
std::span<const double> landmarks(const Curve& curve);
std::array<double, 2> range(const Curve& curve);

}  // namespace tiba::detail
