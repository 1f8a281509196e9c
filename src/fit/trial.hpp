// The misfit and its Jacobian at one set of values, reduced to the size of that set.
#pragma once

#include "numeric/linear_fit.hpp"
#include "tiba/detail/fit_task.hpp"
#include "tiba/solution.hpp"

namespace tiba::detail {

/// With r the fitted values less the measured ones and J its Jacobian, each row over its sigma.
struct Trial {
  Vector values;  // of the estimated parameters
  Solution solution{};
  std::string failure{};    // why there is nothing below, if so
  RowReduction reduced{0};  // of the matrix [J r]
  /// The norm that each column of J would have if its sensitivity were at its largest at every
  /// point.
  Vector full_norms{};
  double full_fitted_norm = 0;  // the same for the fitted values
  double jacobian_error = 0;    // relative to those norms

  [[nodiscard]] int size() const { return count(values); }
  /// The norm of r.
  [[nodiscard]] double misfit() const;
  /// A bound on what the solution's error adds to that.
  [[nodiscard]] double noise() const { return solution.report().error_estimate * full_fitted_norm; }
};

/// `estimated` are the places of those parameters among the given ones.
Trial make_trial(const std::vector<Observable>& observables, const std::vector<int>& estimated,
                 Vector values, Solution solution);

/// Writes a reading at so many entries of the data, from `first` on.
void read_at(const Reading& reading, const DataPoints& data, int first, int size, double* out);

}  // namespace tiba::detail
