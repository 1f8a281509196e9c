// Why a list of eigenpairs is shorter than was asked, in the words that the user will read.
#pragma once

#include "pencil/field.hpp"
#include "pencil/refused.hpp"
#include "step/finite_problem.hpp"
#include "tiba/report.hpp"

namespace tiba::detail {

struct Ending {
  Status status = Status::solved;
  std::string message{};
  bool is_refusal = false;  // the request has no answer, or the search was broken off
};

Ending broken_off(const Refused& refused);
Ending none_further();
Ending piling_up();
/// `cause` completes the sentence.
Ending no_left_end(const std::string& cause);
/// For modes that need more than `limit` unknowns. At the ceiling that is a refusal.
Ending too_large(const Model& model, double limit);

/// Throws Refused if the breakpoints and the knots of the data alone make too many panels.
void require_first_panels_fit(const FiniteProblem& problem);

/// An eigenvalue, in a message.
std::string value_text(Complex value);

}  // namespace tiba::detail
