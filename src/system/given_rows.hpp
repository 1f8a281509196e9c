// The derivatives of a system's residual by the given parameters.
#pragma once

#include <optional>

#include "system/system.hpp"

namespace tiba::detail {

/// With each point and limit moved onto a truncation, as a system on that takes them. Nothing if
/// the domain is the whole interval.
std::optional<Program> truncated_program(const Model& model, Interval domain);

/// One vector for each given parameter, at `dofs`. The system must have been evaluated, and its
/// eigenvalue is taken to be `eigenvalue`, if it has one.
std::vector<Vector> given_rows(const System& system, const Vector& dofs, double eigenvalue = 0);

}  // namespace tiba::detail
