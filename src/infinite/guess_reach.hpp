// How far out the guesses have a shape.
#pragma once

#include "tiba/detail/model.hpp"

namespace tiba::detail {

/// The distance from `centre`, towards an infinite end, beyond which every guess is nearly a
/// straight line. It is 0 for guesses that never are, or always. `usual` is a length to start from.
double guess_reach(const Model& model, double centre, double usual);

}  // namespace tiba::detail
