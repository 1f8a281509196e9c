// Turns the solvers' outcomes into the public value types.
#pragma once

#include "spectrum/listing.hpp"
#include "tiba/solution.hpp"
#include "verdict/outcome.hpp"

namespace tiba::detail {

Solution make_solution(const Model& model, const Effort& effort, Outcome outcome);
EigenpairList make_eigenpair_list(const Model& model, Listing listing);

}  // namespace tiba::detail
