#include "paper/uniform_basis.hpp"

#include <numbers>

#include "numeric/chebyshev.hpp"

namespace tiba::detail {
namespace {

using std::numbers::pi;

/// The assembly divides by the cut-off, so it must not vanish. This is far below rounding.
constexpr double least_cutoff = 1e-30;

/// Integrating sin(j angle) in the reference variable multiplies its complex mode by this.
std::complex<double> integration_factor(int depth, int j) {
  const double size = 2 / (pi * j);
  if (depth == 1) {
    return {0, -size};
  }
  return depth == 0 ? 1.0 : -size * size;
}

}  // namespace

UniformBasis::UniformBasis(const UniformGeometry& geometry)
    : cells_(geometry.cells), fft_(2 * cells_) {
  while (cells_ % tile_cells_ != 0 || geometry.margin % tile_cells_ != 0) {
    tile_cells_ /= 2;
  }
  margin_tiles = geometry.margin / tile_cells_;
  tile_edges = {-1};
  for (int k = 1; k < cells_; ++k) {
    nodes.push_back(-1 + 2.0 * k / cells_);
    cutoff.push_back(std::max(geometry.cutoff(k), least_cutoff));
    if (k % tile_cells_ == 0) {
      tile_edges.push_back(nodes.back());
    }
  }
  tile_edges.push_back(1);
}

void UniformBasis::sine_coefficients(const double* values, double* out) const {
  double* const samples = fft_.samples();
  samples[0] = samples[cells_] = 0;
  for (int k = 1; k < cells_; ++k) {
    samples[k] = values[k - 1];
    samples[2 * cells_ - k] = -values[k - 1];
  }
  fft_.to_modes();
  for (int j = 1; j < cells_; ++j) {
    out[j - 1] = -fft_.modes()[j].imag() / cells_;
  }
}

void UniformBasis::synthesise(int depth, const Vector& coefficients, double shift) const {
  std::complex<double>* const modes = fft_.modes();
  modes[0] = modes[cells_] = 0;
  const std::complex<double> turn = std::polar(1.0, pi * shift / cells_);
  std::complex<double> phase;
  for (int j = 1; j < cells_; ++j) {
    // Recomputing the phase now and then keeps the recurrence at rounding level.
    phase = j % 8 == 1 && shift != 0 ? std::polar(1.0, pi * shift * j / cells_)
                                     : (j == 1 ? 1.0 : phase * turn);
    modes[j] =
        std::complex<double>(0, -coefficients[j - 1] / 2) * integration_factor(depth, j) * phase;
  }
  fft_.to_samples();
}

double UniformBasis::constants(int depth, const double* dofs, double at) const {
  double total = 0;
  for (int c = 0; c < depth; ++c) {
    total += dofs[size() + c] * constant_term(depth, c, at);
  }
  return total;
}

void UniformBasis::at_nodes(int depth, const double* dofs, double factor, double* out) const {
  const double* values = dofs;
  if (depth > 0) {
    Vector coefficients(size());
    sine_coefficients(dofs, coefficients.data());
    synthesise(depth, coefficients, 0);
    values = fft_.samples() + 1;
  }
  for (int i = 0; i < size(); ++i) {
    out[i] = factor * (values[i] + constants(depth, dofs, nodes[i]));
  }
}

void UniformBasis::as_series(int depth, const double* dofs, double factor, double* out) const {
  Vector coefficients(size());
  sine_coefficients(dofs, coefficients.data());
  for (int point = 0; point < series_terms; ++point) {
    const double shift = tile_cells_ * (1 + series_points()[point]) / 2;
    synthesise(depth, coefficients, shift);
    for (int tile = 0; tile < tiles(); ++tile) {
      const double at = tile_edges[tile] + 2 * shift / cells_;
      out[tile * series_terms + point] =
          factor * (fft_.samples()[tile * tile_cells_] + constants(depth, dofs, at));
    }
  }
  for (int tile = 0; tile < tiles(); ++tile) {
    Series24 values;
    std::copy_n(out + tile * series_terms, series_terms, values.begin());
    fit_series(values.data(), out + tile * series_terms);
  }
}

void UniformBasis::row(int depth, double at, double* out) const {
  Vector modes(size());
  for (int j = 1; j < cells_; ++j) {
    modes[j - 1] = (integration_factor(depth, j) * std::polar(1.0, pi * j * (1 + at) / 2)).imag();
  }
  sine_coefficients(modes.data(), out);  // the transform is symmetric
  for (int c = 0; c < depth; ++c) {
    out[size() + c] = constant_term(depth, c, at);
  }
}

void UniformBasis::interpolate(const Extent& cell, std::span<const CurvePointer> levels,
                               double* dofs) const {
  const int order = count(levels) - 1;
  for (int i = 0; i < size(); ++i) {
    dofs[i] = cutoff[i] * value_at(*levels[order], cell.point(nodes[i])) / cell.stretch(order);
  }
  Vector weights(size() + order);
  for (int depth = 1; depth <= order; ++depth) {
    row(depth, 0, weights.data());
    dofs[size() + depth - 1] =
        value_at(*levels[order - depth], cell.point(0)) / cell.stretch(order - depth) -
        dot(weights.data(), dofs, size());
  }
}

Vector UniformBasis::matrix_of(Routine routine, int depth, int rows) const {
  const int columns = size() + depth;
  Vector matrix(static_cast<std::size_t>(rows) * columns);
  Vector unit(columns);
  for (int column = 0; column < columns; ++column) {
    unit[column] = 1;
    (this->*routine)(depth, unit.data(), 1, &matrix[static_cast<std::size_t>(rows) * column]);
    unit[column] = 0;
  }
  return matrix;
}

const double* UniformBasis::node_matrix(int depth) const {
  if (node_matrices_[depth].empty()) {
    node_matrices_[depth] = matrix_of(&UniformBasis::at_nodes, depth, size());
  }
  return node_matrices_[depth].data();
}

const double* UniformBasis::series_matrix(int depth) const {
  if (series_matrices_[depth].empty()) {
    series_matrices_[depth] = matrix_of(&UniformBasis::as_series, depth, tiles() * series_terms);
  }
  return series_matrices_[depth].data();
}

Grid uniform_cell(const Layout& layout, const UniformGeometry& geometry,
                  const UniformBasis& basis) {
  const Cell whole{{geometry.outer().from, geometry.outer().to}, &basis};
  return {layout, geometry.inner, {whole}};
}

}  // namespace tiba::detail
