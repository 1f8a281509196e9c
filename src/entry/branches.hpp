// From a model with a varied parameter to its branches: the checks, and the first solution.
#pragma once

#include "tiba/branch.hpp"
#include "tiba/detail/model.hpp"

namespace tiba::detail {

/// Never empty. Throws std::invalid_argument for arguments that make no sense.
std::vector<Branch> followed_branches(Model& model, bool with_crossing_ones);

}  // namespace tiba::detail
