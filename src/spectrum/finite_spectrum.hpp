// Eigenproblems on a finite interval: refines for the wanted modes, then keeps what a finer grid
// confirms.
#pragma once

#include "spectrum/mode.hpp"

namespace tiba::detail {

/// The confirmed modes nearest the shift, on the interval or on a truncation of it. Unless
/// `persistent`, those in tight clusters may be left out.
std::vector<Mode> modes_on(const Model& model, Interval domain, const Vector& stages,
                           Spectrum wanted, bool persistent);

/// For a shift that no eigenvalue is nearest to.
[[noreturn]] void throw_piling_up();

}  // namespace tiba::detail
