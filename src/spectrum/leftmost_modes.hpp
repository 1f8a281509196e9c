// The eigenpairs of least real part, for a problem of any kind on a finite interval. Glances along
// the real axis find where the spectrum reaches furthest left, and the eigenvalues there are listed
// until their real parts show a trend. Glances along two more rays find how far off the axis others
// may lie, and the plane is searched that far.
#pragma once

#include "spectrum/plane_search.hpp"

namespace tiba::detail {

/// `unit` is the natural size of the eigenvalues. Throws Refused for a fault of the problem.
Listing leftmost_modes(FiniteProblem& problem, const Search& wanted, double unit);

}  // namespace tiba::detail
