// The checks of a fit's data and starts. Each throws std::invalid_argument, and names the entry.
#pragma once

#include "curve/curve.hpp"
#include "tiba/detail/fit_task.hpp"

namespace tiba::detail {

void validate_estimates(std::span<const GivenParameter> givens);

void validate_data(const std::vector<Observable>& observables, int estimates);

/// Names the first point that the mesh's interval does not hold, if there is one.
std::optional<std::string> point_outside(const std::vector<Observable>& observables,
                                         const Mesh& mesh);

/// An exception's text, as a part of a message.
std::string reason_in(const std::exception& error);

/// As "entry 3 of measured(y, ...)".
std::string entry_text(const Observable& observable, int entry);

}  // namespace tiba::detail
