// A check of equations that are nonlinear in a highest derivative, as a constraint may be.
#pragma once

#include "verdict/estimate.hpp"

namespace tiba::detail {

/// Such an equation may have several roots, and nothing makes neighbouring nodes or panels take
/// the same one. Both grids can then share a jump from one branch to another.
Finding solution_keeps_to_one_branch(const Confirmation& confirmation);

/// A branch may also end at a fold between two nodes, or between a node and an end, with hardly a
/// trace in the unknown. So near a fold the panels must resolve the highest derivative itself.
Finding folds_are_resolved(const Confirmation& confirmation);

}  // namespace tiba::detail
