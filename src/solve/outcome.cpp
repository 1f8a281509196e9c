#include "solve/outcome.hpp"

#include "system/rates.hpp"

namespace tiba::detail {

Outcome outcome_of(const Job& job, const Iterate& iterate, Status status, std::string message,
                   double error) {
  Outcome outcome{status, std::move(message), error};
  outcome.unknowns = iterate.system.size();
  outcome.panels = iterate.grid().cells.size();
  if (!iterate.dofs.empty() && all_finite(iterate.dofs)) {
    outcome.profile = to_profile(iterate.grid(), iterate.dofs, true, job.mesh(iterate.grid()));
  }
  return outcome;
}

Outcome fault_outcome(const Job& job, const Fault& fault) {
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
  if (fault.x < job.domain.from || fault.x > job.domain.to) {
    message +=
        ", in the margin of the uniform grid outside the interval; make the margin smaller, or "
        "leave out uniform_grid to use panels";
  } else if (!job.model.linear) {
    message += "; check the functions there, or give a guess at which they are defined";
  } else {
    message += "; check that the coefficients are defined there";
  }
  return {Status::not_finite, message};
}

Outcome stopped_outcome(const Job& job, const Iterate& iterate) {
  return outcome_of(job, iterate, Status::inaccurate, "stopped by the on_progress callback");
}

std::optional<Outcome> degenerate_outcome(const Job& job, const Iterate& iterate) {
  const Grid& grid = iterate.grid();
  for (int p = 0; p < grid.cell_count(); ++p) {
    const auto solvable = [&](int node) {
      return local_rates(iterate.system, p, node, unbounded).solvable;
    };
    if (solvable(grid.nodes / 2) || solvable(1) || solvable(grid.nodes - 2)) {
      continue;
    }
    const std::string where = " near x = " + place(grid.cells[p].point(0));
    return Outcome{
        Status::inaccurate,
        job.layout.has_integrals
            ? "this is an integral equation of the first kind" + where +
                  ": the unknown's highest derivative appears only under the integral, so it is "
                  "ill-posed; differentiate it to the second kind, or add a regularising term"
            : "the equations cannot be solved for their highest derivatives" + where +
                  "; check for a leading coefficient that is zero, and differentiate or "
                  "substitute any constraint" +
                  (job.model.linear ? ""
                                    : "; if that coefficient depends on an unknown, give a guess "
                                      "at which it is not zero")};
  }
  return std::nullopt;
}

std::shared_ptr<Answer> make_answer(const Model& model, Profile profile, double accuracy) {
  auto answer = std::make_shared<Answer>();
  for (const CurvePointer& curve : profile.unknowns) {
    finish(*curve, std::clamp(accuracy, 1e-14, 1e-6));
  }
  answer->profile = std::move(profile);
  for (const Symbol& unknown : model.unknowns) {
    answer->unknown_names.emplace_back(unknown.name);
  }
  for (const Symbol& parameter : model.parameters) {
    answer->parameter_names.emplace_back(parameter.name);
  }
  return answer;
}

Solution make_solution(const Model& model, const Tally& tally, Outcome outcome) {
  Report report{.status = outcome.status,
                .path = model.linear ? Path::direct : Path::ceres,
                .error_estimate = outcome.error,
                .unknowns = outcome.unknowns,
                .panels = outcome.panels,
                .iterations = tally.iterations,
                .continuation_steps = tally.continuation_steps,
                .message = std::move(outcome.message)};
  if (outcome.profile.unknowns.empty()) {
    return Access::solution(nullptr, std::move(report));
  }
  auto answer = make_answer(model, std::move(outcome.profile), outcome.error);
  for (Profile& homogeneous : outcome.null_space) {
    Report own = report;
    own.status = Status::solved;
    own.message = "a solution of the homogeneous problem";
    answer->null_space.push_back(
        Access::solution(make_answer(model, std::move(homogeneous), outcome.error), own));
  }
  return Access::solution(std::move(answer), std::move(report));
}

}  // namespace tiba::detail
