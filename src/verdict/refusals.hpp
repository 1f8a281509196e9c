// The refusals that several solvers and checks give.
#pragma once

#include <optional>

#include "verdict/outcome.hpp"

namespace tiba::detail {

inline constexpr const char* stopped_message = "stopped by the on_progress callback";

/// For the calls that have no status to return. Throws SolveError.
[[noreturn]] void throw_refusal(const Outcome& refused);

/// For first panels that alone pass `limit`. A single panel is always worth its best iterate.
std::optional<Outcome> refusal_if_too_large(const Model& model, int panels, double limit);
std::optional<Outcome> refusal_if_too_large(const FiniteProblem& problem);

/// Names the equation or the condition, and the place.
std::string not_finite_text(const Fault& fault);
/// Names the latest reading of data outside its range that the Witness has seen, with advice.
std::optional<std::string> out_of_range_text();

Outcome fault_outcome(const FiniteProblem& problem, const Fault& fault);
Outcome stopped_outcome(const FiniteProblem& problem, const Iterate& iterate);
/// The same for an outcome that keeps its values.
void mark_stopped(Outcome& outcome);

/// For a solve on one grid that gave nothing finite. If the problem is nonlinear and there was no
/// fault, the message is empty, since another start may yet succeed.
Outcome failed_solve_outcome(const FiniteProblem& problem, const Iterate& iterate,
                             const Fault& fault = {});

std::string missed_tolerance_text(double tolerance, Gap error, const std::string& reason);
Outcome missed_tolerance_outcome(const FiniteProblem& problem, const Iterate& best, Gap error,
                                 const std::string& reason);

}  // namespace tiba::detail
