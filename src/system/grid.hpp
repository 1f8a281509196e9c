// The cells of a discretization, and how a vector of dofs stands for functions on them.
#pragma once

#include "grid/panel_basis.hpp"
#include "system/panel_shape.hpp"

namespace tiba::detail {

/// A panel, or the whole uniform grid with its margins.
struct Cell : Extent {
  const Basis* basis = nullptr;

  [[nodiscard]] const PanelBasis& panel() const { return static_cast<const PanelBasis&>(*basis); }
};

/// A panel that survives a refinement: its place in the new grid and in the old one.
struct KeptCell {
  int now;
  int before;
};
using KeptCells = Small<KeptCell, 16>;

/// The dofs are those of each cell, unknown by unknown as Basis describes, then the parameters.
struct Grid {
  /// `interval` is the finite part of the problem's interval that the cells serve.
  Grid(const Layout& of, Interval interval, std::vector<Cell> all);
  /// Symmetric panels.
  Grid(const Layout& of, const Vector& edges);

  [[nodiscard]] int cell_count() const { return count(cells); }
  /// The cell at the left end (0) or the right end (1).
  [[nodiscard]] int end_cell(int end) const { return end == 0 ? 0 : cell_count() - 1; }
  [[nodiscard]] int function_dofs() const { return cell_count() * cell_dofs; }
  [[nodiscard]] int size() const { return function_dofs() + layout->free_parameters; }
  [[nodiscard]] int offset(int unknown) const {
    return unknown * nodes + layout->first_state[unknown];
  }
  [[nodiscard]] int offset(int cell, int unknown) const {
    return cell * cell_dofs + offset(unknown);
  }
  /// The dofs on a cell of an unknown's twin; null if it has none.
  [[nodiscard]] const double* twin_dofs(int cell, int unknown, const Vector& dofs) const {
    const int twin = layout->twin(unknown);
    return twin == unknown ? nullptr : &dofs[offset(cell, twin)];
  }
  [[nodiscard]] double length() const { return domain.to - domain.from; }
  [[nodiscard]] bool is_uniform() const { return !cells.front().basis->cutoff.empty(); }
  [[nodiscard]] int locate(double at, Side side = Side::right) const;
  [[nodiscard]] Vector edges() const;
  [[nodiscard]] Vector tile_edges() const;

  void at_nodes(int cell, const Slot& slot, const Vector& dofs, double* out) const {
    const Cell& on = cells[cell];
    on.basis->at_nodes(slot.depth, &dofs[offset(cell, slot.unknown)], on.stretch(slot.order), out);
  }
  /// Every slot in turn at the nodes of a panel.
  void slots_at_nodes(int cell, const Vector& dofs, double* out) const {
    const Cell& on = cells[cell];
    for (int j = 0; j < layout->unknowns; out += (layout->order(j++) + 1) * panel_nodes) {
      simd().derivatives(layout->order(j), on.panel().node_matrices(), &dofs[offset(cell, j)],
                         on.stretch(1), out);
    }
  }
  /// out[2 * state + end] gets each state at each end of a panel, from that panel's own dofs.
  static void at_ends(PanelShape auto shape, const Cell& cell, const double* dofs, double* out) {
    const double stretch = cell.stretch(1);
    for (int j = 0; j < shape.unknowns(); ++j) {
      std::array<double, PanelBasis::end_rows(max_order)> values;
      cell.panel().at_ends(shape.order(j), dofs + offset_of(shape, j), values.data());
      double factor = 1;
      for (int k = 0; k < 2 * shape.order(j); k += 2, factor *= stretch) {
        *out++ = factor * values[k];
        *out++ = factor * values[k + 1];
      }
    }
  }
  /// Every slot at one reference point of a panel.
  [[nodiscard]] Small<double> slots_at(int cell, double reference, const Vector& dofs) const;

  /// One slot at a point of the panels.
  [[nodiscard]] double slot_at(const Slot& slot, double at, Side side, const Vector& dofs) const;

  /// The dofs of i times each complex unknown and parameter. Those of the real ones are zero.
  void times_i(const double* dofs, double* out) const;

  /// One series for each tile.
  [[nodiscard]] Vector series(const Slot& slot, const Vector& dofs) const;
  /// Adds to `gradient`, over all dofs, that of the sum of moments times series coefficients.
  void add_gradient(const Slot& slot, const Vector& moments, double* gradient) const;

  const Layout* layout;
  Interval domain;
  std::vector<Cell> cells;
  int nodes;  // in each cell
  int cell_dofs;
};

}  // namespace tiba::detail
