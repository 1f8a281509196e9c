#include "verdict/solvability.hpp"

#include "numeric/text.hpp"
#include "system/rates.hpp"

namespace tiba::detail {
namespace {

std::string undetermined_text(const FiniteProblem& problem, double at) {
  const std::string where = " near x = " + place(at);
  if (problem.layout.has_integrals) {
    return "this is an integral equation of the first kind" + where +
           ": the unknown's highest derivative appears only under the integral, so it is "
           "ill-posed; differentiate it to the second kind, or add a regularising term";
  }
  return "the equations cannot be solved for their highest derivatives" + where +
         "; check for a leading coefficient that is zero, and differentiate or "
         "substitute any constraint" +
         (problem.model.linear ? ""
                               : "; if that coefficient depends on an unknown, give a guess "
                                 "at which it is not zero");
}

}  // namespace

Finding highest_derivatives_are_determined(const Linearization& equations) {
  const Grid& grid = equations.iterate.grid();
  for (int p = 0; p < grid.cell_count(); ++p) {
    if (!is_solvable_in(equations.iterate.system, p)) {
      return refusal(
          {Status::inaccurate, undetermined_text(equations.problem, grid.cells[p].point(0))});
    }
  }
  return no_objection;
}

}  // namespace tiba::detail
