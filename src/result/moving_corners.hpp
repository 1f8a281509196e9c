// Corners of a solution that move with a given parameter. A high enough derivative jumps at one, so
// its sensitivity has an impulse there, which no quadrature sees.
#pragma once

#include <optional>

#include "result/answer.hpp"

namespace tiba::detail {

/// The place of such an impulse within the integral that `shift` belongs to.
std::optional<double> impulse_in_sensitivity(const Answer& answer, const Program& program,
                                             const Input& shift);

}  // namespace tiba::detail
