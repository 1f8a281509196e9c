#include "system/jacobian.hpp"

namespace tiba::detail {

void apply_jacobian(const System& system, const Vector& direction, Vector& out) {
  const Grid& grid = system.grid;
  const Layout& layout = system.layout();
  const int n = grid.nodes;
  const int slot_count = count(layout.slots);
  out.assign(system.size(), 0.0);
  Small<double> shared_changes;
  for (const int scalar : layout.shared) {
    shared_changes.push_back(system.scalars.gradients[scalar].times(grid, direction));
  }
  Small<double, panel_nodes> values(n);
  for (int p = 0; p < grid.cell_count(); ++p) {
    for (int index = 0; index < layout.partials(); ++index) {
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
  system.for_each_joint(direction,
                        [&out](int row, double left, double right) { out[row] = left - right; });
  for (int c = 0; c < count(system.scalars.conditions); ++c) {
    out[system.condition_row(c)] = system.scalars.conditions[c].times(grid, direction);
  }
}

Vector dense_jacobian(const System& system) {
  const Grid& grid = system.grid;
  const Layout& layout = system.layout();
  const std::size_t stride = system.size();
  const int n = grid.nodes;
  const int slot_count = count(layout.slots);
  Vector matrix(stride * stride);
  const auto add_slot = [&](int p, const Slot& slot, const double* factors, double* rows) {
    const double* column = grid.cells[p].basis->node_matrix(slot.depth);
    const double stretch = grid.cells[p].stretch(slot.order);
    for (int c = 0; c < n + slot.depth; ++c, column += n) {
      double* const out = rows + (grid.offset(p, slot.unknown) + c) * stride;
      for (int node = 0; node < n; ++node) {
        out[node] += stretch * factors[node] * column[node];
      }
    }
  };
  for (int p = 0; p < grid.cell_count(); ++p) {
    for (int i = 0; i < layout.unknowns; ++i) {
      double* const rows = &matrix[system.equation_row(p, i)];
      for (int index = 0; index < slot_count; ++index) {
        if (layout.reads(i, index)) {
          add_slot(p, layout.slots[index], system.partial(p, i, index), rows);
        }
      }
      for (int s = 0; s < count(layout.shared); ++s) {
        for (int node = 0; node < n; ++node) {
          system.scalars.gradients[layout.shared[s]].add_to(
              grid, system.partial(p, i, slot_count + s)[node], rows + node, stride);
        }
      }
    }
  }
  const std::size_t width = grid.function_dofs();
  for (std::size_t row = 0; row * width < system.nonlocal.size(); ++row) {
    for (std::size_t c = 0; c < width; ++c) {
      matrix[c * stride + row] += system.nonlocal[row * width + c];
    }
  }
  system.for_each_joint([&](int p, const Slot& slot) {
    for (const int side : {0, 1}) {
      const Cell& cell = grid.cells[p + side];
      const double* const weights = cell.panel().end_row(slot.depth, 1 - side);
      for (int c = 0; c < n + slot.depth; ++c) {
        matrix[(grid.offset(p + side, slot.unknown) + c) * stride + system.joint_row(p, slot)] =
            (1 - 2 * side) * cell.stretch(slot.order) * weights[c];
      }
    }
  });
  for (int c = 0; c < count(system.scalars.conditions); ++c) {
    system.scalars.conditions[c].add_to(grid, 1, &matrix[system.condition_row(c)], stride);
  }
  return matrix;
}

}  // namespace tiba::detail
