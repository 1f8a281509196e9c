// Polishes the eigenvalues of a Sturm-Liouville problem one index after another, outwards from the
// shift in both directions.
#pragma once

#include "spectrum/listing.hpp"
#include "sturm/levels.hpp"

namespace tiba::detail {

struct WalkResult {
  Listing listing;
  bool needs_sharper = false;        // estimates, to go further
  std::optional<Interval> to_cover;  // with a longer truncation, before the list can be believed
};

/// Throws CannotCount if that happens before any mode is found.
WalkResult walk_indices(FiniteProblem& problem, Levels& levels, bool can_sharpen);

}  // namespace tiba::detail
