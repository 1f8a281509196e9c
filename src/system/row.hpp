// A linearized number: one row of a Jacobian.
#pragma once

#include "system/grid.hpp"

namespace tiba::detail {

/// A number and its gradient, which touches few cells as a rule, and in a large system few
/// unknowns.
struct Row {
  enum class Kind {
    ordinary,
    regularity,  // stands for a flux whose factor vanishes at an end
    unknowable,  // needs the limit of zero times an infinite slope
  };

  Kind kind = Kind::ordinary;
  double value = 0;
  Small<int, 2> cells;  // in rising order

  /// The same dofs of each of those have weights: whole unknowns, and all of them if there are at
  /// most two.
  int first_dof = 0;
  int width = 0;
  Small<double, 20> weights;
  Small<double, 2> by_parameter;
  /// For each unknown, the change in the number when that unknown changes by 1, smoothly across
  /// the interval. Unlike the weights, it does not depend on the grid.
  Small<double, 2> reach;

  void reset(const Layout& layout);
  /// Makes room for the weights of an unknown on a cell. The pointer lasts until the next such
  /// call.
  double* weights_on(const Grid& grid, int cell, int unknown) {
    return weights_on(grid, cell, grid.offset(unknown), grid.nodes + grid.layout->order(unknown));
  }
  /// The same for a run of whole unknowns, by their dofs.
  double* weights_on(const Grid& grid, int cell, int first, int size);

  /// Those of an unknown on the i-th of the cells; null if it has none.
  [[nodiscard]] const double* weights_of(const Grid& grid, int i, int unknown) const {
    const int place = grid.offset(unknown) - first_dof;
    return place >= 0 && place < width ? &weights[static_cast<std::size_t>(i) * width + place]
                                       : nullptr;
  }

  /// Makes the gradient a multiple of another, and the kind ordinary.
  void assign(const Row& other, double factor);
  void add(const Row& other, double factor, const Grid& grid);
  /// The gradient times `dofs`, and the same sum in magnitudes.
  [[nodiscard]] double times(const Grid& grid, const Vector& dofs) const;
  [[nodiscard]] double magnitude(const Grid& grid, const Vector& dofs) const;
  /// The change in the number when each unknown and parameter changes smoothly by its size.
  [[nodiscard]] double natural_change(const Scales& sizes) const;
  /// dense += factor * gradient, with `stride` between the entries of dense.
  void add_to(const Grid& grid, double factor, double* dense, std::size_t stride) const;
};

}  // namespace tiba::detail
