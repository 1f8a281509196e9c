// Checks of what the equations leave over beyond a truncation. A change too slow to show on it has
// for ever to act.
#pragma once

#include "verdict/settling.hpp"

namespace tiba::detail {

/// Whether the equations, far beyond the truncation, hold for the polynomials that carry the
/// solution there. A residual is judged by how far it would move the solution over its distance,
/// and not beside the other terms, which may be those of a far faster process.
Finding equations_hold_far_out(const Lengthened& truncation);

/// Whether each integral that reaches to infinity has next to nothing left beyond the truncation. A
/// tail far below the tolerance may be wide enough to hold most of it.
Finding integrals_have_no_tails(const Lengthened& truncation);

}  // namespace tiba::detail
