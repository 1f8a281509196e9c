// One integral of a problem, on one grid: its value and its derivatives.
#pragma once

#include "grid/quadrature.hpp"
#include "system/fault.hpp"
#include "system/grid.hpp"

namespace tiba::detail {

class IntegralTerm {
 public:
  /// `input` is the fredholm, volterra or integrate node; null `dofs` stand for zero.
  IntegralTerm(const Grid& grid, const Input& input, const Vector* dofs,
               std::span<const double> scalars);
  IntegralTerm(const IntegralTerm&) = delete;
  IntegralTerm& operator=(const IntegralTerm&) = delete;

  /// Adds the derivative by the functions' dofs to `gradient`. The inputs that do not move must
  /// have been set through `quadrature`, which also holds their partial derivatives afterwards.
  double evaluate(double x, double* gradient, Fault& fault, double& relative_error);

  [[nodiscard]] int function_dofs() const { return grid_.function_dofs(); }

  const std::span<const Source> sources;

 private:
  const Grid& grid_;
  const Input& input_;
  Vector edges_;
  Interval limits_;
  Small<Vector, 2> series_;

 public:
  Quadrature quadrature;
};

}  // namespace tiba::detail
