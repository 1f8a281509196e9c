// Why a nonlinear problem was not solved.
#pragma once

#include "nonlinear/continuation.hpp"

namespace tiba::detail {

/// The outcome once the direct attempt, continuation and the search have all failed.
Outcome explain_failure(FiniteProblem& problem, Outcome direct, Continuation continuation);

}  // namespace tiba::detail
