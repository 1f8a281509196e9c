// Covers the gaps of a continuous spectrum with discs on the real axis, outwards from the shift.
// Each disc keeps clear of the continuum, and has a truncation of its own.
#pragma once

#include "spectrum/truncated_search.hpp"

namespace tiba::detail {

struct Coverage {
  double complete_to = -unbounded;  // a rank
  /// If the list is short.
  Ending ending{Status::inaccurate,
                "no further mode that decays was found; the spectrum may be continuous there"};
};

/// Adds to the search's modes until they fill the list, or the gaps are covered.
Coverage walk_gaps(TruncatedSearch& search, const Spectrum& wanted);

}  // namespace tiba::detail
