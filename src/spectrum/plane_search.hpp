// Finds eigenpairs in order of rank, for a problem of any kind on a finite interval. One census
// about the shift is enough as a rule. Where it is not, the plane is cut into squares, the one of
// least rank first, until a census holds each whole.
#pragma once

#include "spectrum/listing.hpp"

namespace tiba::detail {

struct Search : Spectrum {
  bool is_persistent = true;       // otherwise the list ends with the first census
  double within = unbounded;       // of the shift, beyond which the list need not go
  std::optional<double> extent{};  // as in Listing, if it is known
};

/// `unit` is the natural size of the eigenvalues.
Listing nearest_modes(FiniteProblem& problem, const Search& wanted, double unit);

/// The leftmost of those `known` and of any within `extent` of zero, up to the real part `limit`.
/// For a real problem, `known` must be closed under conjugation.
Listing leftmost_within(FiniteProblem& problem, const Spectrum& wanted, double unit, double extent,
                        double limit, std::vector<Mode> known);

}  // namespace tiba::detail
