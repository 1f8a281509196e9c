// Chooses how to find the eigenvalues that a model asks for.
#pragma once

#include "spectrum/listing.hpp"

namespace tiba::detail {

/// Throws std::invalid_argument if the problem is not homogeneous.
Listing list_modes(const Model& model);

}  // namespace tiba::detail
