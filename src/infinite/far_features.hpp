// A look at the data far out on an infinite interval.
#pragma once

#include "tiba/detail/model.hpp"

namespace tiba::detail {

/// How far out the last feature of the data lies. A solution that has settled before it would be
/// taken for the answer.
double farthest_feature(const Model& model, double centre, double first_step);

}  // namespace tiba::detail
