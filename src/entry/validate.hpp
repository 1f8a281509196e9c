// The values that types cannot vouch for. Each call throws std::invalid_argument for a bad one.
#pragma once

#include "tiba/detail/model.hpp"

namespace tiba::detail {

[[noreturn]] void reject(const std::string& reason);

void validate(Interval interval);

/// What every call needs of a model.
void validate(const Model& model);

/// That, and what the call that is named needs besides.
void validate_for_solve(const Model& model);
void validate_for_solve_all(const Model& model);
/// The range and the recorded values, which the start depends on; and then the rest.
void validate_variation(const Model& model, const Variation& variation);
void validate_for_branches(const Model& model);
void validate_for_eigenpairs(const Model& model);

/// M, for the paper's dense matrices.
void validate_matrix_size(int cells);

}  // namespace tiba::detail
