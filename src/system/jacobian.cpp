#include "system/jacobian.hpp"

namespace tiba::detail {

void add_relation_terms(const System& system, const Vector& direction, std::span<const char> taken,
                        Vector& out) {
  const Grid& grid = system.grid;
  const Layout& layout = system.layout();
  const int n = grid.nodes;
  const int slot_count = count(layout.slots);
  Small<double> shared_changes;
  for (const int scalar : layout.shared) {
    shared_changes.push_back(system.scalars.gradients[scalar].times(grid, direction));
  }
  Small<double, panel_nodes> values(n);
  for (int p = 0; p < grid.cell_count(); ++p) {
    for (int index = 0; index < layout.partials(); ++index) {
      if (!taken.empty() && taken[index] == 0) {
        continue;
      }
      if (index < slot_count) {
        grid.at_nodes(p, layout.slots[index], direction, values.data());
      } else {
        std::fill(values.begin(), values.end(), shared_changes[index - slot_count]);
      }
      for (int i = 0; i < layout.unknowns; ++i) {
        const double* const factors = system.partial(p, i, index);
        double* const rows = &out[system.equation_row(p, i)];
        for (int node = 0; node < (layout.reads(i, index) ? n : 0); ++node) {
          rows[node] += factors[node] * values[node];
        }
      }
    }
  }
  const std::size_t width = grid.function_dofs();
  for (std::size_t row = 0; row * width < system.nonlocal.size(); ++row) {
    out[row] += dot(&system.nonlocal[row * width], direction.data(), grid.function_dofs());
  }
  for (int c = 0; c < count(system.scalars.conditions); ++c) {
    out[system.condition_row(c)] += system.scalars.conditions[c].times(grid, direction);
  }
}

void apply_jacobian(const System& system, const Vector& direction, Vector& out) {
  out.assign(system.size(), 0.0);
  add_relation_terms(system, direction, {}, out);
  system.for_each_joint(direction,
                        [&out](int row, double left, double right) { out[row] = left - right; });
}

void add_cell_jacobian(const System& system, int cell, double* out, std::size_t row_stride,
                       std::size_t column_stride) {
  const Grid& grid = system.grid;
  const Layout& layout = system.layout();
  const int n = grid.nodes;
  for (int i = 0; i < layout.unknowns; ++i) {
    for (int index = 0; index < count(layout.slots); ++index) {
      const Slot& slot = layout.slots[index];
      const double* const factors = system.partial(cell, i, index);
      const double* column = grid.cells[cell].basis->node_matrix(slot.depth);
      const double stretch = grid.cells[cell].stretch(slot.order);
      for (int c = 0; c < (layout.reads(i, index) ? n + slot.depth : 0); ++c, column += n) {
        double* const rows =
            out + (grid.offset(slot.unknown) + c) * column_stride + i * n * row_stride;
        for (int node = 0; node < n; ++node) {
          rows[node * row_stride] += stretch * factors[node] * column[node];
        }
      }
    }
  }
}

void write_joint_weights(const Grid& grid, int cell, const Slot& slot, int side, double* out,
                         std::size_t stride) {
  const Cell& on = grid.cells[cell + side];
  const double* const weights = on.panel().end_row(slot.depth, 1 - side);
  for (int c = 0; c < grid.nodes + slot.depth; ++c) {
    out[(grid.offset(slot.unknown) + c) * stride] =
        (1 - 2 * side) * on.stretch(slot.order) * weights[c];
  }
}

void add_dense_jacobian(const System& system, double* out, std::size_t row_stride,
                        std::size_t column_stride) {
  const Grid& grid = system.grid;
  const Layout& layout = system.layout();
  const auto at = [&](int row, int column) {
    return out + row * row_stride + column * column_stride;
  };
  for (int p = 0; p < grid.cell_count(); ++p) {
    add_cell_jacobian(system, p, at(system.equation_row(p, 0), grid.offset(p, 0)), row_stride,
                      column_stride);
    for (int i = 0; i < layout.unknowns; ++i) {
      for (int s = 0; s < count(layout.shared); ++s) {
        for (int node = 0; node < grid.nodes; ++node) {
          system.scalars.gradients[layout.shared[s]].add_to(
              grid, system.partial(p, i, count(layout.slots) + s)[node],
              at(system.equation_row(p, i) + node, 0), column_stride);
        }
      }
    }
  }
  const std::size_t width = grid.function_dofs();
  for (int row = 0; row * width < system.nonlocal.size(); ++row) {
    for (int c = 0; c < grid.function_dofs(); ++c) {
      *at(row, c) += system.nonlocal[row * width + c];
    }
  }
  system.for_each_joint([&](int p, const Slot& slot) {
    for (const int side : {0, 1}) {
      write_joint_weights(grid, p, slot, side,
                          at(system.joint_row(p, slot), grid.offset(p + side, 0)), column_stride);
    }
  });
  for (int c = 0; c < count(system.scalars.conditions); ++c) {
    system.scalars.conditions[c].add_to(grid, 1, at(system.condition_row(c), 0), column_stride);
  }
}

Vector dense_jacobian(const System& system) {
  const std::size_t size = system.size();
  Vector matrix(size * size);
  add_dense_jacobian(system, matrix.data(), 1, size);
  return matrix;
}

}  // namespace tiba::detail
