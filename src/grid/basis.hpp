// What a grid supplies: nodes on [-1, 1], and the integrals of the interpolant through them.
#pragma once

#include "curve/curve.hpp"
#include "numeric/basics.hpp"
#include "numeric/buffer.hpp"
#include "numeric/simd.hpp"

namespace tiba::detail {

/// A part of the x axis, which the reference variable crosses from -1 to 1.
struct Extent {
  double left = 0;
  double right = 0;

  [[nodiscard]] double half_width() const { return (right - left) / 2; }
  [[nodiscard]] double point(double reference) const {
    return left + half_width() * (1 + reference);
  }
  [[nodiscard]] double reference(double at) const {
    return ((at - left) - (right - at)) / (right - left);
  }
  /// Turns a derivative in the reference variable into one in x.
  [[nodiscard]] double stretch(int order) const { return integer_power(2 / (right - left), order); }
};

/// An unknown of order m is held as its highest derivative at the nodes (the paper's Z), then its
/// derivatives m - 1 down to 0 as integration constants at the centre, all with respect to the
/// reference variable. Integrating `depth` times reads the first size() + depth of these.
class Basis {
 public:
  Basis() = default;
  Basis(const Basis&) = delete;
  Basis& operator=(const Basis&) = delete;
  virtual ~Basis() = default;

  [[nodiscard]] int size() const { return count(nodes); }
  [[nodiscard]] int tiles() const { return count(tile_edges) - 1; }

  /// `factor` times the integral, at the nodes.
  virtual void at_nodes(int depth, const double* dofs, double factor, double* out) const = 0;
  /// `factor` times the integral, as one Chebyshev series for each tile.
  virtual void as_series(int depth, const double* dofs, double factor, double* out) const = 0;
  /// The weights that give the integral at one point.
  virtual void row(int depth, double at, double* out) const = 0;
  /// The dofs that stand for a function on `cell`. `levels` is that function, then its derivatives
  /// up to the unknown's order.
  virtual void interpolate(const Extent& cell, std::span<const CurvePointer> levels,
                           double* dofs) const = 0;
  /// The matrices of at_nodes and as_series, by columns.
  [[nodiscard]] virtual const double* node_matrix(int depth) const = 0;
  [[nodiscard]] virtual const double* series_matrix(int depth) const = 0;

  Vector nodes;
  Vector cutoff;  // the paper's h at the nodes; empty where it is 1 throughout
  Vector tile_edges{-1, 1};
  int margin_tiles = 0;  // on each side, outside the problem's interval
};

/// The polynomial that integration constant number `constant` adds after `depth` integrations.
template <class Real>
Real constant_term(int depth, int constant, Real at) {
  Real term = 1;
  for (int power = 1; power < depth - constant; ++power) {
    term *= at / power;
  }
  return term;
}

}  // namespace tiba::detail
