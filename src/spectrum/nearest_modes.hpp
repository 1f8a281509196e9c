// The eigenpairs nearest a shift, for a problem of any kind on a finite interval.
#pragma once

#include "spectrum/listing.hpp"
#include "spectrum/search.hpp"

namespace tiba::detail {

/// `unit` is the natural size of the eigenvalues.
Listing nearest_modes(FiniteProblem& problem, const Search& wanted, double unit);

}  // namespace tiba::detail
