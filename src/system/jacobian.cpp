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
  const auto is_taken = [taken](int index) { return taken.empty() || taken[index] != 0; };
  Small<double, 8 * panel_nodes> all_values(static_cast<std::size_t>(layout.partials()) * n,
                                            boost::container::default_init);
  for (int p = 0; p < grid.cell_count(); ++p) {
    for (int index = 0; index < layout.partials(); ++index) {
      if (index >= slot_count) {
        std::fill_n(&all_values[index * n], n, shared_changes[index - slot_count]);
      } else if (is_taken(index)) {
        grid.at_nodes(p, layout.slots[index], direction, &all_values[index * n]);
      }
    }
    for (int i = 0; i < layout.unknowns; ++i) {
      double* __restrict const rows = &out[system.equation_row(p, i)];
      for (const int index : layout.partials_read(i)) {
        const double* const factors = system.partial(p, i, index);
        for (int node = 0, end = is_taken(index) ? n : 0; node < end; ++node) {
          rows[node] += factors[node] * all_values[index * n + node];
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

void add_slot_jacobian(const System& system, int cell, int equation, int index,
                       double* __restrict out, std::size_t column_stride) {
  const Grid& grid = system.grid;
  const int n = grid.nodes;
  const Slot& slot = system.layout().slots[index];
  const double* const factors = system.partial(cell, equation, index);
  const double stretch = grid.cells[cell].stretch(slot.order);
  if (slot.depth == 0) {
    for (int node = 0; node < n; ++node) {
      out[node * (column_stride + 1)] += stretch * factors[node];
    }
    return;
  }
  const double* column = grid.cells[cell].basis->node_matrix(slot.depth);
  if (n == panel_nodes) {
    simd().add_weighted(column, n + slot.depth, factors, stretch, out,
                        static_cast<std::ptrdiff_t>(column_stride));
    return;
  }
  for (int c = 0; c < n + slot.depth; ++c, column += n, out += column_stride) {
    for (int node = 0; node < n; ++node) {
      out[node] += stretch * factors[node] * column[node];
    }
  }
}

void write_joint_weights(const Grid& grid, int cell, const Slot& slot, int side, double* out,
                         std::size_t stride) {
  const Cell& on = grid.cells[cell + side];
  const double* const weights = on.panel().end_row(slot.depth, 1 - side);
  for (int c = 0; c < grid.nodes + slot.depth; ++c) {
    out[c * stride] = (1 - 2 * side) * on.stretch(slot.order) * weights[c];
  }
}

void add_dense_jacobian(const System& system, double* out) {
  const std::size_t column_stride = system.size();
  const Grid& grid = system.grid;
  const Layout& layout = system.layout();
  const auto at = [&](int row, int column) { return out + row + column * column_stride; };
  for (int p = 0; p < grid.cell_count(); ++p) {
    for (int i = 0; i < layout.unknowns; ++i) {
      for (const int index : layout.slots_read(i)) {
        add_slot_jacobian(
            system, p, i, index,
            at(system.equation_row(p, i), grid.offset(p, layout.slots[index].unknown)),
            column_stride);
      }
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
                          at(system.joint_row(p, slot), grid.offset(p + side, slot.unknown)),
                          column_stride);
    }
  });
  for (int c = 0; c < count(system.scalars.conditions); ++c) {
    system.scalars.conditions[c].add_to(grid, 1, at(system.condition_row(c), 0), column_stride);
  }
}

Vector dense_jacobian(const System& system) {
  const std::size_t size = system.size();
  Vector matrix(size * size);
  add_dense_jacobian(system, matrix.data());
  return matrix;
}

}  // namespace tiba::detail
