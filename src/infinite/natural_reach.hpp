// The length scale of a problem's equations.
#pragma once

#include "tiba/detail/model.hpp"

namespace tiba::detail {

/// The least distance over which the equations have an effect, so that the unit of x does not
/// matter. It is `usual` if there is none, or if that is about right.
double natural_reach(const Model& model, double centre, double usual);

}  // namespace tiba::detail
