// Corners and jumps of a problem in a given parameter itself, as that of max(p, 0) at 0. The
// written derivative there is that of one side, or of neither.
#pragma once

#include "result/answer.hpp"

namespace tiba::detail {

/// The given parameters that lie on one. A side that a fit's bounds rule out does not count.
/// `program` is the model's, or its truncation.
GivenSet givens_on_corners(const Model& model, const Program& program, const Answer& answer);

/// Whether a relation reads a given parameter through something that is not smooth.
bool has_rough_givens(const Program& program);

/// A parameter counts as on a corner within this share of its value, or of 1 if that is 0.
inline constexpr double corner_reach = 1e-12;

inline constexpr const char* given_corner_text =
    "the problem has a corner or a jump at this very value of it, as max(p, 0) has at 0; move it "
    "to the side that you want";

}  // namespace tiba::detail
