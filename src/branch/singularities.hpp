// Where the Jacobian is singular near a step. The sign of its determinant misses two branch points
// in one step, and a narrow resonance; these eigenvalues show them from afar.
#pragma once

#include <complex>

#include "step/iterate.hpp"
#include "system/steering.hpp"

namespace tiba::detail {

/// The places at which the straight line between the two Jacobians is singular, with `from` at 0
/// and `to` at 1. It has those within about three steps of `to`, in the order of their real
/// parts. Both must be on one grid.
std::vector<std::complex<double>> singular_places(const Steering& steering, const Iterate& from,
                                                  const Iterate& to);

/// Whether that line fits the Jacobian of a state on the way, at this share of the step. A Jacobian
/// may be alike at both ends and singular in between: if it is periodic in an unknown, or if the
/// step has slipped on to a branch that crosses at a narrow angle.
bool is_on_the_line(const Steering& steering, const Iterate& from, const Iterate& between,
                    double share, const Iterate& to);

/// The difference of the two Jacobians times a direction, leaving out the steering.
Vector jacobian_change(const Steering& steering, const Iterate& from, const Iterate& to,
                       const Vector& direction);

}  // namespace tiba::detail
