// What the Jacobian at a trial says: how far the least sum of squares still is, and how well the
// data determine each parameter.
#pragma once

#include "fit/trial.hpp"

namespace tiba::detail {

/// The Jacobian, without the directions that are lost in its error.
class Determination {
 public:
  explicit Determination(const Trial& trial)
      : Determination(trial, std::vector<bool>(trial.size())) {}
  /// The parameters that are `held` count as fixed.
  Determination(const Trial& trial, std::vector<bool> held);

  /// How many combinations of the parameters the data determine.
  [[nodiscard]] int rank() const { return rank_; }
  /// Whether a parameter is in none that they leave open.
  [[nodiscard]] bool determines(int parameter) const;
  /// The Jacobian's error, over its size in the weakest combination that is determined.
  [[nodiscard]] double blur() const {
    return rank_ > 0 ? least_value_ / parts_.values[rank_ - 1] : 0;
  }
  /// The norm of the part of the misfit that a Gauss-Newton step would remove.
  [[nodiscard]] double removable() const { return removable_; }
  /// For sigmas of 1, and parameters that are both determined.
  [[nodiscard]] double covariance(int a, int b) const;

  /// The change of the parameters that adds these amounts to the residuals below, where it can.
  [[nodiscard]] Vector step_for(const Vector& amounts) const;

  /// A least-squares problem with the same steps, of one row for each parameter.
  [[nodiscard]] double residual(int row) const { return residuals_[row]; }
  [[nodiscard]] double slope(int row, int parameter) const;

 private:
  [[nodiscard]] double right(int parameter, int direction) const {
    return parts_.right[direction * size_ + parameter];
  }

  int size_;
  Vector norms_;
  double least_value_;
  SingularValues parts_;
  int rank_ = 0;
  Vector residuals_;
  double removable_ = 0;
  std::vector<bool> is_idle_;  // held, or with a column that is all error
};

}  // namespace tiba::detail
