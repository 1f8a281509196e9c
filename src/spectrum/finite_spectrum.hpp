// An eigenproblem of any kind on a finite interval, or on a truncation of an infinite one.
#pragma once

#include "spectrum/listing.hpp"
#include "spectrum/plane_search.hpp"

namespace tiba::detail {

Listing modes_on(const Model& model, Interval domain, const Vector& stages, const Search& wanted,
                 Effort& effort);

}  // namespace tiba::detail
