// The first panels for a guess.
#pragma once

#include "numeric/basics.hpp"
#include "tiba/detail/model.hpp"

namespace tiba::detail {

/// `edges`, with as many more as the guess needs to show its shape.
Vector edges_for_guess(const Model& model, const Kernel& guess, const Vector& edges);

}  // namespace tiba::detail
