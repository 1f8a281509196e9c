#include "system/grid.hpp"

namespace tiba::detail {
namespace {

std::vector<Cell> symmetric_panels(const Vector& edges) {
  std::vector<Cell> cells;
  cells.reserve(edges.size() - 1);
  for (int i = 0; i + 1 < count(edges); ++i) {
    cells.push_back({edges[i], edges[i + 1], &PanelBasis::get(Lean::none)});
  }
  return cells;
}

void load_panel(const Cell& cell, std::span<const CurvePointer> levels, double* dofs) {
  const int order = count(levels) - 1;
  sample(*levels[order], cell.left, cell.right, cell.basis->nodes.data(), dofs);
  const double factor = 1 / cell.stretch(order);
  std::transform(dofs, dofs + panel_nodes, dofs, [factor](double z) { return factor * z; });
  for (int k = 0; k < order; ++k) {
    dofs[panel_nodes + order - 1 - k] = value_at(*levels[k], cell.point(0)) / cell.stretch(k);
  }
}

/// In the margins the highest derivative keeps its value at the end, times the cut-off.
void load_uniform(const Cell& cell, std::span<const CurvePointer> levels, double* dofs) {
  const Basis& basis = *cell.basis;
  const int order = count(levels) - 1;
  for (int i = 0; i < basis.size(); ++i) {
    dofs[i] = basis.cutoff[i] * value_at(*levels[order], cell.point(basis.nodes[i])) /
              cell.stretch(order);
  }
  Vector row(basis.size() + order);
  for (int depth = 1; depth <= order; ++depth) {
    basis.row(depth, 0, row.data());
    dofs[basis.size() + depth - 1] =
        value_at(*levels[order - depth], cell.point(0)) / cell.stretch(order - depth) -
        dot(row.data(), dofs, basis.size());
  }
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

Grid uniform_cell(const Layout& layout, const UniformGeometry& geometry, const Basis& basis) {
  std::vector<Cell> whole;
  whole.push_back({geometry.outer().from, geometry.outer().to, &basis});
  return {layout, geometry.inner, std::move(whole)};
}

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

Profile to_profile(const Grid& grid, const Vector& dofs, bool with_slopes, Mesh mesh) {
  const Layout& layout = *grid.layout;
  const std::ptrdiff_t margin = grid.cells.front().basis->margin_tiles;
  const auto trimmed = [margin](Vector all, int per_tile) {
    all.erase(all.end() - margin * per_tile, all.end());
    all.erase(all.begin(), all.begin() + margin * per_tile);
    return all;
  };
  mesh.edges = trimmed(grid.tile_edges(), 1);
  mesh.edges.front() = grid.domain.from;
  mesh.edges.back() = grid.domain.to;
  const auto shared_mesh = std::make_shared<const Mesh>(std::move(mesh));
  Profile profile;
  for (int j = 0; j < layout.unknowns; ++j) {
    CurvePointer curve;
    for (int k = with_slopes ? layout.order(j) : 0; k >= 0; --k) {
      curve = std::make_shared<Curve>(
          Curve{shared_mesh,
                trimmed(grid.series(layout.slots[layout.slot(j, k)], dofs), series_terms),
                std::move(curve),
                {}});
    }
    profile.unknowns.push_back(std::move(curve));
  }
  profile.parameters.assign(dofs.begin() + grid.function_dofs(), dofs.end());
  return profile;
}

Vector to_dofs(const Grid& grid, const Profile& profile) {
  Vector dofs(grid.size());
  for (int j = 0; j < grid.layout->unknowns; ++j) {
    Small<CurvePointer> levels{profile.unknowns[j]};
    while (count(levels) <= grid.layout->order(j)) {
      levels.push_back(derivative(*levels.back()));
    }
    for (int p = 0; p < grid.cell_count(); ++p) {
      (grid.is_uniform() ? load_uniform : load_panel)(grid.cells[p], {levels.data(), levels.size()},
                                                      &dofs[grid.offset(p, j)]);
    }
  }
  std::copy_n(profile.parameters.begin(), grid.layout->free_parameters,
              dofs.begin() + grid.function_dofs());
  return dofs;
}

}  // namespace tiba::detail
