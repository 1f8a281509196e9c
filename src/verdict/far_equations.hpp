// The equations along a solution and beyond its truncation, towards one infinite end.
#pragma once

#include "curve/profile.hpp"
#include "step/finite_problem.hpp"
#include "system/frozen.hpp"

namespace tiba::detail {

/// Distances are outwards from the finite end, or from 0 on a line. Sizes are those of the
/// unknowns, on the truncation or at that distance.
class FarEquations {
 public:
  /// `end` is 0 for the left and 1 for the right. The profile must have its far field.
  FarEquations(const FiniteProblem& problem, const Profile& profile, int end);

  /// Of the truncation.
  [[nodiscard]] double reach() const { return reach_; }
  /// Of the solution's edges, from the outermost inwards.
  [[nodiscard]] Vector edge_distances() const;

  /// How far the residual there would move each unknown, relative to its size. Newton's method
  /// finds the move, for a correction that changes by `e_folds` over the distance. It stops once
  /// the move passes `allowed`, and gives infinity if the equations have no root nearby. An
  /// equation with an integral over t is taken to hold.
  [[nodiscard]] Vector drift(double distance, double e_folds, double allowed) const;

  /// The operand of an integral, after each unknown has been moved back by `drift`, if not empty.
  /// One over t is taken at an x among the solution's innermost panels.
  [[nodiscard]] IntegrandValue integrand(const Input& integral, double distance,
                                         const Vector& drift = {}) const;

  /// The growth rates of the modes, in falling order. Empty where the equations are not finite.
  Small<double> rates(double distance);

 private:
  struct Step {
    Vector change;
    Vector noise;  // what rounding may have made of each
  };

  [[nodiscard]] Small<double> slots_at(double distance) const;
  [[nodiscard]] Pointwise equations(double distance, const Small<double>& slots) const;
  /// Relative to `sizes`.
  [[nodiscard]] Step newton_step(const Pointwise& far, const Small<double>& slots,
                                 const Vector& sizes, double rate) const;

  const Layout& layout_;
  const Profile& profile_;
  double direction_;
  double centre_;
  double reach_ = 0;
  double inner_ = unbounded;
  Small<double> scalars_;
  Vector sizes_;
  Partials last_partials_;
  Small<double> last_rates_;
};

/// Whether test(far, end) holds at some infinite end.
template <class Test>
bool at_an_infinite_end(const FiniteProblem& problem, const Profile& profile, const Test& test) {
  for (const int end : {0, 1}) {
    if (profile.unknowns.front()->mesh->endless[end]) {
      FarEquations far(problem, profile, end);
      if (test(far, end)) {
        return true;
      }
    }
  }
  return false;
}

/// Whether an input is an integral that reaches that end.
bool integrates_to(const Input& input, int end);

}  // namespace tiba::detail
