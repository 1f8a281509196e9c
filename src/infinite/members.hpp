// A member of a family of solutions, on an infinite interval.
#pragma once

#include "adapt/solver_path.hpp"
#include "infinite/truncation.hpp"

namespace tiba::detail {

/// A short truncation draws a member to its middle. So the guess is tried on longer ones, which
/// `truncation` becomes if one holds a member nearer to it.
void return_to_guess(const Model& model, Effort& effort, const SolverPath& path,
                     Truncation& truncation, Outcome& member);

/// The member, found on `truncation`, once longer ones no longer change it.
Outcome settled_member(const Model& model, Effort& effort, const SolverPath& path,
                       Truncation truncation, Outcome member);

}  // namespace tiba::detail
