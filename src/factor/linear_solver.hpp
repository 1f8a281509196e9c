// Factorizations of a System's Jacobian.
#pragma once

#include "factor/scaling.hpp"
#include "system/system.hpp"

namespace tiba::detail {

class LinearSolver {
 public:
  LinearSolver() = default;
  LinearSolver(const LinearSolver&) = delete;
  LinearSolver& operator=(const LinearSolver&) = delete;
  virtual ~LinearSolver() = default;

  /// The scales guide the choice of pivots. The factors outlast later evaluations of the system.
  virtual void factor(const System& system, const Scales& scales) = 0;
  virtual void solve(const System& system, const Vector& right_side, Vector& out) const = 0;

  /// Whether an iterative solve has missed its target since the last factorization.
  [[nodiscard]] virtual bool fell_short() const { return false; }
  /// That of the determinant, times a sign that depends only on the grid; 0 if it is not known.
  [[nodiscard]] virtual int determinant_sign() const { return 0; }

  /// A solver may keep the factors of cells that have not changed. This takes them from `old`,
  /// which must be of the same kind and is then fit only to be destroyed.
  virtual void take_over(LinearSolver& /*old*/, const KeptCells& /*kept*/) {}
  /// Makes the next factorization choose all its pivots afresh.
  virtual void forget_factors() {}

  bool had_zero_pivot = false;
};

}  // namespace tiba::detail
