#include "system/grid.hpp"

namespace tiba::detail {
namespace {

std::vector<Cell> symmetric_panels(const Vector& edges) {
  std::vector<Cell> cells;
  cells.reserve(edges.size() - 1);
  for (int i = 0; i + 1 < count(edges); ++i) {
    cells.push_back({{edges[i], edges[i + 1]}, &PanelBasis::get(Lean::none)});
  }
  return cells;
}

/// One slot at a reference point of a panel.
double slot_value(const Grid& grid, int cell, const Slot& slot, double reference,
                  const Vector& dofs) {
  const Cell& on = grid.cells[cell];
  std::array<double, panel_nodes + max_order> weights;
  on.basis->row(slot.depth, reference, weights.data());
  return on.stretch(slot.order) *
         dot(weights.data(), &dofs[grid.offset(cell, slot.unknown)], panel_nodes + slot.depth);
}

}  // namespace

Grid::Grid(const Layout& of, Interval interval, std::vector<Cell> all)
    : layout(&of),
      domain(interval),
      cells(std::move(all)),
      nodes(cells.front().basis->size()),
      cell_dofs(of.unknowns * nodes + of.states) {}

Grid::Grid(const Layout& of, const Vector& edges)
    : Grid(of, {edges.front(), edges.back()}, symmetric_panels(edges)) {}

int Grid::locate(double at, Side side) const {
  const auto found =
      std::partition_point(cells.begin(), cells.end() - 1, [at, side](const Cell& cell) {
        return side == Side::left ? cell.right < at : cell.right <= at;
      });
  return static_cast<int>(found - cells.begin());
}

Vector Grid::edges() const {
  Vector all(cells.size() + 1, cells.back().right);
  std::transform(cells.begin(), cells.end(), all.begin(), [](const Cell& c) { return c.left; });
  return all;
}

Vector Grid::tile_edges() const {
  if (!is_uniform()) {
    return edges();
  }
  Vector all = cells.front().basis->tile_edges;
  for (double& edge : all) {
    edge = cells.front().point(edge);
  }
  return all;
}

Small<double> Grid::slots_at(int cell, double reference, const Vector& dofs) const {
  Small<double> values;
  for (const Slot& slot : layout->slots) {
    values.push_back(slot_value(*this, cell, slot, reference, dofs));
  }
  return values;
}

void Grid::times_i(const double* dofs, double* out) const {
  std::fill_n(out, size(), 0.0);
  for (int p = 0; p < cell_count(); ++p) {
    for (int j = 0; j < layout->unknowns; ++j) {
      const int twin = layout->twin(j);
      add_scaled(out + offset(p, j), j - twin, dofs + offset(p, twin), nodes + layout->order(j));
    }
  }
  for (int k = 0; k < layout->free_parameters; ++k) {
    const int other = partner(layout->model.parameters, k);
    out[function_dofs() + k] = (k - other) * dofs[function_dofs() + other];
  }
}

double Grid::slot_at(const Slot& slot, double at, Side side, const Vector& dofs) const {
  const int cell = locate(at, side);
  return slot_value(*this, cell, slot, cells[cell].reference(at), dofs);
}

Vector Grid::series(const Slot& slot, const Vector& dofs) const {
  const std::size_t per_cell = static_cast<std::size_t>(cells[0].basis->tiles()) * series_terms;
  Vector all(cells.size() * per_cell);
  for (int p = 0; p < cell_count(); ++p) {
    cells[p].basis->as_series(slot.depth, &dofs[offset(p, slot.unknown)],
                              cells[p].stretch(slot.order), &all[p * per_cell]);
  }
  return all;
}

void Grid::add_gradient(const Slot& slot, const Vector& moments, double* gradient) const {
  const int per_cell = cells[0].basis->tiles() * series_terms;
  for (int p = 0; p < cell_count(); ++p) {
    const double* const own = &moments[static_cast<std::size_t>(p) * per_cell];
    const double* column = cells[p].basis->series_matrix(slot.depth);
    const double factor = cells[p].stretch(slot.order);
    double* const out = gradient + offset(p, slot.unknown);
    if (own[0] != 0 || largest(own, per_cell) != 0) {
      for (int c = 0; c < nodes + slot.depth; ++c, column += per_cell) {
        out[c] += factor * dot(own, column, per_cell);
      }
    }
  }
}

}  // namespace tiba::detail
