// The refusals that several solvers and checks give.
#pragma once

#include "verdict/outcome.hpp"

namespace tiba::detail {

inline constexpr const char* stopped_message = "stopped by the on_progress callback";

/// For the calls that have no status to return. Throws SolveError.
[[noreturn]] void throw_refusal(const Outcome& refused);

Outcome fault_outcome(const FiniteProblem& problem, const Fault& fault);
Outcome stopped_outcome(const FiniteProblem& problem, const Iterate& iterate);

/// For a solve on one grid that gave nothing finite. If the problem is nonlinear and there was no
/// fault, the message is empty, since another start may yet succeed.
Outcome failed_solve_outcome(const FiniteProblem& problem, const Iterate& iterate,
                             const Fault& fault = {});

std::string missed_tolerance_text(double tolerance, Gap error, const std::string& reason);
Outcome missed_tolerance_outcome(const FiniteProblem& problem, const Iterate& best, Gap error,
                                 const std::string& reason);

}  // namespace tiba::detail
