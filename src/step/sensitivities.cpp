#include "step/sensitivities.hpp"

#include "step/direct.hpp"
#include "step/moving_frame.hpp"
#include "system/conversion.hpp"
#include "system/given_rows.hpp"
#include "system/jacobian.hpp"

namespace tiba::detail {
namespace {

/// Linearizes a nonlinear problem at `dofs`, with all the digits that a sensitivity needs.
Fault linearize(FiniteProblem& problem, Iterate& iterate, const Vector& dofs) {
  MovingFrame* const frame = problem.model.frame;
  if (frame != nullptr) {
    frame->sharpen_for(iterate.grid().cell_count());
  }
  const Fault fault = iterate.evaluate(problem, &dofs);
  if (frame != nullptr) {
    frame->sharpen_for(0);
  }
  return fault;
}

}  // namespace

GridSensitivities::GridSensitivities(FiniteProblem& problem, Iterate& solved, bool polish)
    : iterate(solved),
      polish_(polish || needs_polish(solved.grid())),
      dofs_(problem.model.program.givens.size()) {
  if (!problem.model.linear) {
    if (linearize(problem, iterate, iterate.dofs)) {
      rows.assign(dofs_.size(), Vector(iterate.dofs.size(), not_a_number));
      return;
    }
    iterate.factor();
  }
  rows = given_rows(iterate.system, iterate.dofs);
}

Vector GridSensitivities::response_to(const Vector& some_rows) const {
  Vector response;
  cancel_rows(iterate, some_rows, polish_, response);
  return response;
}

const Vector& GridSensitivities::dofs(int given) const {
  if (dofs_[given].empty()) {
    dofs_[given] = response_to(rows[given]);
  }
  return dofs_[given];
}

Profile GridSensitivities::profile(const Vector& some_dofs, bool with_slopes,
                                   const std::shared_ptr<const Mesh>& mesh) const {
  const Grid& grid = iterate.grid();
  const MovingFrame* const frame = grid.layout->model.frame;
  with_slopes = with_slopes || frame != nullptr;
  Profile own = mesh ? to_profile(grid, some_dofs, with_slopes, mesh)
                     : to_profile(grid, some_dofs, with_slopes);
  if (frame != nullptr) {
    frame->hold_x(to_profile(grid, iterate.dofs, true), own);
  }
  return own;
}

Vector change_by_error(FiniteProblem& problem, const GridSensitivities& of, int given,
                       const Vector& error, bool with_jacobian, double trial_change) {
  Iterate& iterate = of.iterate;
  const double size = iterate.norm(error);
  Vector change(error.size());
  if (size == 0) {
    return change;
  }
  Vector moved = iterate.dofs;
  add_scaled(moved, trial_change / size, error);
  Vector rows = given_rows(iterate.system, moved)[given];
  add_scaled(rows, -1, of.rows[given]);
  if (with_jacobian && !problem.model.linear) {
    Vector terms;
    for (const auto& [at, sign] : {std::pair(&moved, 1.0), std::pair(&iterate.dofs, -1.0)}) {
      const Fault fault = linearize(problem, iterate, *at);
      apply_jacobian(iterate.system, of.dofs(given), terms);
      add_scaled(rows, fault ? not_a_number : sign, terms);
    }
  }
  add_scaled(change, size / trial_change, iterate.solve(rows));
  return change;
}

}  // namespace tiba::detail
