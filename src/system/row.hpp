// A linearized number: one row of a Jacobian.
#pragma once

#include "system/grid.hpp"

namespace tiba::detail {

/// A number and its gradient, which touches few cells as a rule.
struct Row {
  enum class Kind {
    ordinary,
    regularity,  // stands for a flux whose factor vanishes at an end
    unknowable,  // needs the limit of zero times an infinite slope
  };

  Kind kind = Kind::ordinary;
  double value = 0;
  Small<int, 2> cells;        // in rising order
  Small<double, 20> weights;  // cell_dofs for each of them
  Small<double, 2> by_parameter;
  /// For each unknown, the change in the number when that unknown changes by 1, smoothly across
  /// the interval. Unlike the weights, it does not depend on the grid.
  Small<double, 2> reach;

  void reset(const Layout& layout);
  double* weights_on(int cell, int cell_dofs);
  void add(const Row& other, double factor, int cell_dofs);
  /// The gradient times `dofs`, and the same sum in magnitudes.
  [[nodiscard]] double times(const Grid& grid, const Vector& dofs) const;
  [[nodiscard]] double magnitude(const Grid& grid, const Vector& dofs) const;
  /// The change in the number when each unknown and parameter changes smoothly by its size.
  [[nodiscard]] double natural_change(const Scales& sizes) const;
  /// dense += factor * gradient, with `stride` between the entries of dense.
  void add_to(const Grid& grid, double factor, double* dense, std::size_t stride) const;
};

}  // namespace tiba::detail
