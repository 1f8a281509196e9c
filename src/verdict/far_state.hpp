// Checks of the state in which a solution goes on to infinity. A change too slow to show on a
// truncation has for ever to act.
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

/// Such a tail may also be a slow mode, which leaves no residual; and integrals over t cannot be
/// taken out there. So with either, the truncation must be longer than the slowest mode takes to
/// decay.
Finding slow_modes_have_acted(const Lengthened& truncation);

/// A condition on a value at infinity says nothing about a mode that decays, however slowly. There
/// must be a mode that does not, or a parameter, for each.
Finding far_conditions_have_modes_to_fix(const Lengthened& truncation);

/// Whether each mode that grows beyond the truncation has grown within it, by enough to lift a
/// rounding error above the tolerance. Until then the solution may only be resting at an unstable
/// state, or passing through a valley on its way to a second peak.
Finding growing_modes_have_shown(const Lengthened& truncation);

}  // namespace tiba::detail
