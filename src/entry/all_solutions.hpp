// The search behind solve_all.
#pragma once

#include "verdict/outcome.hpp"

namespace tiba::detail {

/// The distinct solutions of a nonlinear problem that a search finds, the smallest first. Throws
/// SolveError if the data needs too many panels, or if NaN or infinity kept it from finding any.
std::vector<Outcome> find_all_solutions(const Model& model, Effort& effort);

}  // namespace tiba::detail
