// Resolves a function into patches, and finds the points at which that fails.
#pragma once

#include "curve/patch.hpp"

namespace tiba::detail {

/// Bisection may add this many patches, which bounds the work on data that never becomes smooth.
inline constexpr int spare_patches = 20'000;

/// The width at which bisection near `at` stops.
double narrowest_piece(const Fitter& fitter, double at);

/// Halves the pieces between `edges` until they settle, except within the stretches `left_alone`.
std::vector<Patch> resolve(const Fitter& fitter, const Vector& edges,
                           std::span<const std::array<double, 2>> left_alone,
                           int spare = spare_patches);

/// Narrows a bracket down to neighbouring doubles, by following the largest second difference.
double pinpoint(const RoughSampler& sampler, double left, double right);

/// The jumps, corners, poles and borders of definition that the patches close in on, in rising
/// order. One at any of the rising `anchors` is given as that anchor.
Vector singular_points(const RoughSampler& sampler, const std::vector<Patch>& patches,
                       const Vector& anchors, double length);

}  // namespace tiba::detail
