// A polynomial in the eigenvalue at a complex point, from its values at real ones.
#pragma once

#include <array>

#include "pencil/field.hpp"
#include "tiba/dsl/facts.hpp"

namespace tiba::detail {

/// Where it is sampled, in some unit away from the real part of the point.
inline constexpr std::array<double, max_eigenvalue_degree + 1> sample_offsets{0, 1, -1, 0.5, -0.5};

using TaylorWeights = std::array<Complex, max_eigenvalue_degree + 1>;

/// The weights of one sample in each Taylor coefficient at the point, whose imaginary part is
/// `height`. Both are in that unit.
TaylorWeights sample_weights(int sample, int degree, double height);

}  // namespace tiba::detail
