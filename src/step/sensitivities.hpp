// The derivatives of a solution on one grid by the given parameters.
#pragma once

#include "step/iterate.hpp"

namespace tiba::detail {

struct GridSensitivities {
  /// Of an iterate that has been solved. A linear problem's factors serve as they are, and a
  /// nonlinear one is linearized once more, at its solution. `polish` is as solve_linear takes it.
  GridSensitivities(FiniteProblem& problem, Iterate& solved, bool polish);

  /// The dofs that cancel some rows, such as those of one given parameter.
  [[nodiscard]] Vector response_to(const Vector& some_rows) const;
  /// Those of one sensitivity, which are found when first asked for. Not finite if there is none.
  [[nodiscard]] const Vector& dofs(int given) const;
  /// The curves of such dofs, at fixed x. `mesh` is shared with them, and may be null.
  [[nodiscard]] Profile profile(const Vector& some_dofs, bool with_slopes,
                                const std::shared_ptr<const Mesh>& mesh = nullptr) const;

  Iterate& iterate;
  std::vector<Vector> rows;  // the residual's derivative by each given parameter

 private:
  bool polish_;
  mutable Small<Vector> dofs_;
};

/// A change of the solution that acts linearly, and stands well above rounding.
inline constexpr double linear_change = 1e-7;

/// How a sensitivity changes, to first order, when the solution is off by `error`. Unless
/// `with_jacobian`, only the change of its right side counts. It is found from a trial change of
/// the solution, of the norm and the sign given.
Vector change_by_error(FiniteProblem& problem, const GridSensitivities& of, int given,
                       const Vector& error, bool with_jacobian,
                       double trial_change = linear_change);

}  // namespace tiba::detail
