// Switches whose places follow from the unknown ends alone, as that of x < T / 2 does.
#pragma once

#include "numeric/basics.hpp"
#include "tiba/detail/model.hpp"

namespace tiba::detail {

/// Their kernels.
std::vector<int> end_switches(const Model& model);

/// Where they switch within `searched`, with the ends at the model's interval.
Vector places_of_end_switches(const Model& placed, Interval searched);

}  // namespace tiba::detail
