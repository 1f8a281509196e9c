#include "verdict/outcome.hpp"

#include "system/conversion.hpp"

namespace tiba::detail {

Outcome outcome_of(const FiniteProblem& problem, const Iterate& iterate, Status status,
                   std::string message, double error) {
  Outcome outcome{status, std::move(message), error};
  outcome.unknowns = iterate.system.size();
  outcome.panels = iterate.grid().cells.size();
  if (!iterate.dofs.empty() && all_finite(iterate.dofs)) {
    outcome.profile = to_profile(iterate.grid(), iterate.dofs, true, problem.mesh(iterate.grid()));
  }
  return outcome;
}

void add_lasting_error(const Profile& profile, double error) {
  for (const CurvePointer& curve : profile.unknowns) {
    curve->lasting_error += error;
  }
}

}  // namespace tiba::detail
