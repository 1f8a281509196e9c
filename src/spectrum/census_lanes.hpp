// Groups the estimates of a census.
#pragma once

#include "polish/lane.hpp"
#include "spectrum/census.hpp"

namespace tiba::detail {

/// One lane for each converged estimate, or for each tight group that has one. `unit` is the
/// natural size of the eigenvalues.
std::vector<Lane> lanes_of(const Census& census, double unit);

}  // namespace tiba::detail
