// Checks of a finished solution for what both of its grids could have missed.
#pragma once

#include "solve/mesh.hpp"
#include "solve/outcome.hpp"

namespace tiba::detail {

/// Samples the equations densely where the survey could not: in terms that mix x with an unknown,
/// or that switch on an unknown. Empty if there are none.
Excess audit_moving_features(const Job& job, const Iterate& iterate, const Profile& profile);

/// Marks the panels on which a condition reads a derivative that they do not resolve. At a singular
/// end, a spike too thin to show in the unknown itself can meet any such condition.
Excess audit_conditions(const Iterate& iterate, double tolerance);

/// Refuses a solution along which something differentiated jumps where no condition allows for it.
void audit_fluxes(const Job& job, Outcome& outcome);

}  // namespace tiba::detail
