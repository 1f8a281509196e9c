// Lengthens a truncation further for the sensitivities, which may decay more slowly than the
// solution.
#pragma once

#include "infinite/truncated.hpp"

namespace tiba::detail {

/// `solved` has passed the checks on `first`, which is this truncation, beside `shorter`. It may be
/// replaced by a solution on a longer one. Each of its sensitivities is then settled, or says that
/// it is not.
void settle_sensitivities(const Model& model, const TruncationSolver& solver, Truncation truncation,
                          const Truncated& first, Outcome& solved, const Outcome& shorter);

}  // namespace tiba::detail
