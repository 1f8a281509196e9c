// The eigenpairs on one flank of the spectrum, for a problem of any kind on a finite interval.
// Glances along three rays find where the spectrum reaches furthest that way. The eigenvalues
// nearest those places are then listed until their real parts show that none further on is wanted.
#pragma once

#include "spectrum/listing.hpp"

namespace tiba::detail {

enum class Flank { left, right };

/// For the leftmost, or for those nearest a shift beyond that flank. `unit` is the natural size of
/// the eigenvalues. Throws Refused for a fault of the problem.
Listing outermost_modes(FiniteProblem& problem, const Spectrum& wanted, double unit, Flank flank);

}  // namespace tiba::detail
