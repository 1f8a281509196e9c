#include "verdict/refusals.hpp"

#include "numeric/text.hpp"
#include "step/size_limits.hpp"
#include "tiba/dsl/witness.hpp"

namespace tiba::detail {
namespace {

/// As many digits as tell any two doubles apart.
constexpr int all_digits = std::numeric_limits<double>::max_digits10;

std::string culprit_of(const Fault& fault) {
  return fault.equation < 0 ? "an integral in x" : "equation " + std::to_string(fault.equation + 1);
}

std::string place_of(const Fault& fault) {
  return "x = " + place(fault.x) + (fault.in_integral ? ", t = " + place(fault.t) : "");
}

}  // namespace

void throw_refusal(const Outcome& refused) {
  throw SolveError({.status = refused.status, .message = refused.message});
}

std::optional<Outcome> refusal_if_too_large(const Model& model, int panels, double limit) {
  if (panels <= 1 || static_cast<double>(panels) * panel_unknowns(model) <= limit) {
    return std::nullopt;
  }
  return Outcome{Status::inaccurate,
                 "the breakpoints, knots and features of the data alone need at least " +
                     std::to_string(panels) + " panels of " +
                     std::to_string(panel_unknowns(model)) + " unknowns, which would pass " +
                     limit_and_advice(model, limit) +
                     "thin out the breakpoints and tables, or smooth the data"};
}

std::optional<Outcome> refusal_if_too_large(const FiniteProblem& problem) {
  return refusal_if_too_large(problem.model, count(problem.first_edges) - 1, problem.max_unknowns);
}

std::string not_finite_text(const Fault& fault) {
  return fault.condition >= 0
             ? "condition " + std::to_string(fault.condition + 1) + " gives NaN or infinity"
             : culprit_of(fault) + " gives NaN or infinity at " + place_of(fault);
}

std::optional<std::string> out_of_range_text() {
  const Witness* const witness = Witness::current();
  if (witness == nullptr || !witness->out_of_range) {
    return std::nullopt;
  }
  const auto [at, from, to] = *witness->out_of_range;
  const bool close = place(at) == place(from) || place(at) == place(to);
  return "a table, spline or Function is read outside its range [" + place(from) + ", " +
         place(to) + "], as at " + (close ? with_digits(at, all_digits) : place(at)) +
         "; extend it, or say with where(...) what holds outside";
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
    return {Status::not_finite,
            not_finite_text(fault) + "; " +
                out_of_range_text().value_or("check its numbers and its point")};
  }
  if (fault.kind == Fault::Kind::not_integrable) {
    return {Status::not_finite, "the kernel of " + culprit_of(fault) + " is not integrable at " +
                                    place_of(fault) +
                                    "; a singularity must be weaker than 1/|x - t|, and one nearly "
                                    "as strong must be written "
                                    "with x - t in the expression, not inside a callable"};
  }
  std::string message = not_finite_text(fault);
  if (fault.x < problem.domain.from || fault.x > problem.domain.to) {
    message +=
        ", in the margin of the uniform grid outside the interval; make the margin smaller, or "
        "leave out uniform_grid to use panels";
  } else if (const std::optional<std::string> cause = out_of_range_text()) {
    message += "; " + *cause;
  } else if (!problem.model.linear && !problem.model.is_eigenproblem()) {
    message +=
        "; check the coefficients and the functions there, or give a guess at which they are "
        "defined";
  } else {
    message += "; check that the coefficients are defined there";
  }
  return {Status::not_finite, message};
}

Outcome stopped_outcome(const FiniteProblem& problem, const Iterate& iterate) {
  return outcome_of(problem, iterate, Status::inaccurate, stopped_message);
}

void mark_stopped(Outcome& outcome) {
  outcome.status = Status::inaccurate;
  outcome.message = stopped_message;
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
