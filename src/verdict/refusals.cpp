#include "verdict/refusals.hpp"

#include "numeric/text.hpp"

namespace tiba::detail {

void throw_refusal(const Outcome& refused) {
  throw SolveError({.status = refused.status, .message = refused.message});
}

Outcome fault_outcome(const FiniteProblem& problem, const Fault& fault) {
  if (fault.kind == Fault::Kind::across_pole) {
    return {};
  }
  if (fault.kind == Fault::Kind::infinite_slope) {
    return {
        Status::inaccurate,
        "condition " + std::to_string(fault.condition + 1) +
            " has a flux whose factor vanishes at that end, so only an infinite slope could make "
            "it other than zero; "
            "make the flux an unknown of its own, or start the interval a little way from there"};
  }
  if (fault.condition >= 0) {
    return {Status::not_finite, "condition " + std::to_string(fault.condition + 1) +
                                    " gives NaN or infinity; check its numbers and its point"};
  }
  const std::string culprit =
      fault.equation < 0 ? "an integral in x" : "equation " + std::to_string(fault.equation + 1);
  const std::string where =
      "x = " + place(fault.x) + (fault.in_integral ? ", t = " + place(fault.t) : "");
  if (fault.kind == Fault::Kind::not_integrable) {
    return {Status::not_finite, "the kernel of " + culprit + " is not integrable at " + where +
                                    "; a singularity must be weaker than 1/|x - t|, and one nearly "
                                    "as strong must be written "
                                    "with x - t in the expression, not inside a callable"};
  }
  std::string message = culprit + " gives NaN or infinity at " + where;
  if (fault.x < problem.domain.from || fault.x > problem.domain.to) {
    message +=
        ", in the margin of the uniform grid outside the interval; make the margin smaller, or "
        "leave out uniform_grid to use panels";
  } else if (!problem.model.linear) {
    message += "; check the functions there, or give a guess at which they are defined";
  } else {
    message += "; check that the coefficients are defined there";
  }
  return {Status::not_finite, message};
}

Outcome stopped_outcome(const FiniteProblem& problem, const Iterate& iterate) {
  return outcome_of(problem, iterate, Status::inaccurate, stopped_message);
}

Outcome failed_solve_outcome(const FiniteProblem& problem, const Iterate& iterate,
                             const Fault& fault) {
  if (fault) {
    return fault_outcome(problem, fault);
  }
  if (!problem.model.linear) {
    return outcome_of(problem, iterate, Status::not_converged, "");
  }
  return {Status::inaccurate,
          "the solution, or its response to rounding, overflows double precision; the problem "
          "is extremely ill-conditioned, so shorten the interval or move a condition to the "
          "end towards which solutions grow"};
}

std::string missed_tolerance_text(double tolerance, Gap error, const std::string& reason) {
  return "the error estimate " + brief(error.size) + " misses the tolerance " + brief(tolerance) +
         ", worst near x = " + place(error.at) + ": " + reason;
}

Outcome missed_tolerance_outcome(const FiniteProblem& problem, const Iterate& best, Gap error,
                                 const std::string& reason) {
  return outcome_of(problem, best, Status::inaccurate,
                    missed_tolerance_text(problem.tolerance, error, reason), error.size);
}

}  // namespace tiba::detail
