// Checks of the modes of the equations beyond a truncation.
#pragma once

#include "verdict/settling.hpp"

namespace tiba::detail {

/// A slow mode leaves no residual, yet may hold most of an integral; and integrals over t cannot be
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

/// Whether a mode has yet to decay or to grow, even one that the solution holds none of. A
/// sensitivity may hold it.
bool modes_may_yet_act(const Lengthened& truncation);

}  // namespace tiba::detail
