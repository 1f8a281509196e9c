// The sensitivities of confirmed eigenpairs, on panels that are refined for them too.
#pragma once

#include "polish/lane.hpp"
#include "polish/mode.hpp"

namespace tiba::detail {

/// Gives them to each mode of a lane, which `edges` resolve. The parameters of each are the real
/// and the imaginary part of the eigenvalue's.
void add_sensitivities(FiniteProblem& problem, const Scales& scales, const Lane& lane,
                       const Vector& edges, std::vector<Mode>& modes);

}  // namespace tiba::detail
