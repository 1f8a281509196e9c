// The numbers of a problem: parameters, point values, integrals in x, and conditions.
#pragma once

#include "system/fault.hpp"
#include "system/row.hpp"

namespace tiba::detail {

struct Scalars {
  /// Null `dofs` stand for zero. A parameter that is not free takes the value `eigenvalue`. The
  /// grid must be the same at each call.
  Fault evaluate(const Grid& grid, const Vector* dofs, double eigenvalue);

  /// A condition's row, for the caller to change until the next evaluation.
  Row& writable_condition(int index) {
    factors_[index] = unknown_factor;
    return conditions[index];
  }

  Small<double> values;     // of each scalar
  Small<Row, 2> gradients;  // of each scalar
  Small<Row, 2> conditions;
  double quadrature_error = 0;

 private:
  static constexpr double unknown_factor = std::numeric_limits<double>::quiet_NaN();

  /// For a kernel that reads only other scalars.
  void combine(const Grid& grid, const Kernel& kernel, double x, Row& row) const;
  bool update_in_place(const Grid& grid, const Kernel& kernel, int condition);
  void at_point(const Grid& grid, const Vector* dofs, const Kernel& kernel, double at, Side side,
                Row& row) const;
  Fault integrate(const Grid& grid, const Vector* dofs, const Input& input, Row& row);
  void steer(const Grid& grid, const Vector* dofs, const Steering& steering, Row& row);

  Small<double> places_;  // of each scalar whose row holds the weights of a slot there; else NaN
  /// Of each condition whose row is a multiple of one of those.
  Small<double> factors_;
  int steering_revision_ = -1;  // of the normal that its row holds
};

}  // namespace tiba::detail
