#include "polish/ending.hpp"

#include "numeric/text.hpp"
#include "step/size_limits.hpp"
#include "verdict/refusals.hpp"

namespace tiba::detail {

Ending broken_off(const Refused& refused) { return {refused.status, refused.message, true}; }

Ending none_further() { return {Status::inaccurate, "no further eigenvalue was found"}; }

Ending piling_up() {
  return {Status::inaccurate,
          "eigenvalues pile up at the shift, which is 0 for lowest(n), so none is the nearest; use "
          "nearest(shift, n) with a shift beyond the ones that you want, or leftmost(n) for the "
          "ground state",
          true};
}

Ending no_left_end(const std::string& cause) {
  return {Status::no_solution,
          "the spectrum has no left end, so no eigenvalue is the leftmost: " + cause +
              "; check the sign of the eigenvalue's term, or use lowest(n) or nearest(shift, n)",
          true};
}

Ending too_large(const Model& model, double limit) {
  return {Status::inaccurate,
          "the next mode would pass " + limit_and_advice(model, limit) +
              "ask for fewer or lower eigenvalues, or loosen the tolerance",
          limit >= size_ceiling(model)};
}

void require_first_panels_fit(const FiniteProblem& problem) {
  if (const auto refused = refusal_if_too_large(problem.model, count(problem.first_edges) - 1,
                                                first_size_limit(problem.model))) {
    throw Refused{refused->status, refused->message};
  }
}

std::string value_text(Complex value) {
  return place(value.real()) + (value.imag() == 0 ? ""
                                                  : (value.imag() < 0 ? " - " : " + ") +
                                                        place(std::abs(value.imag())) + " i");
}

}  // namespace tiba::detail
