// Dropping edges that a solution no longer needs.
#pragma once

#include "step/iterate.hpp"

namespace tiba::detail {

/// Drops edges where one panel would hold the profile to `target`, but none of the first edges.
Vector merged_edges(const FiniteProblem& problem, const Profile& profile, const Vector& edges,
                    double target);

}  // namespace tiba::detail
