// The paper's sine series on the uniform grid, integrated exactly through FFTs.
#pragma once

#include <array>

#include "paper/fft.hpp"
#include "paper/uniform_geometry.hpp"
#include "system/grid.hpp"

namespace tiba::detail {

/// The nodes are the paper's x_1 ... x_(M-1). Depths run to 2. One object serves one thread.
class UniformBasis final : public Basis {
 public:
  explicit UniformBasis(const UniformGeometry& geometry);

  void at_nodes(int depth, const double* dofs, double factor, double* out) const override;
  void as_series(int depth, const double* dofs, double factor, double* out) const override;
  void row(int depth, double at, double* out) const override;
  /// In the margins the highest derivative keeps its value at the end, times the cut-off.
  void interpolate(const Extent& cell, std::span<const CurvePointer> levels,
                   double* dofs) const override;
  [[nodiscard]] const double* node_matrix(int depth) const override;
  [[nodiscard]] const double* series_matrix(int depth) const override;

 private:
  using Routine = void (UniformBasis::*)(int, const double*, double, double*) const;

  /// The sine transform of M - 1 values: the paper's B, if they are Z.
  void sine_coefficients(const double* values, double* out) const;
  /// Leaves the integrated series at the grid points, moved by `shift` cells, in the FFT's samples.
  void synthesise(int depth, const Vector& coefficients, double shift) const;
  [[nodiscard]] double constants(int depth, const double* dofs, double at) const;
  [[nodiscard]] Vector matrix_of(Routine routine, int depth, int rows) const;

  int cells_;
  int tile_cells_ = 4;
  mutable RealFft fft_;  // scratch space
  mutable std::array<Vector, 3> node_matrices_;
  mutable std::array<Vector, 3> series_matrices_;
};

/// The uniform grid as one cell. The basis must outlive it.
Grid uniform_cell(const Layout& layout, const UniformGeometry& geometry, const UniformBasis& basis);

}  // namespace tiba::detail
