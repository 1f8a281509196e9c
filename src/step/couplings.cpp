#include "step/couplings.hpp"

#include "system/jacobian.hpp"

namespace tiba::detail {
namespace {

/// The size of each unknown on each panel in turn, each followed by those of the parameters.
Vector panel_sizes(const Grid& grid, const Vector& dofs) {
  const Layout& layout = *grid.layout;
  Vector sizes;
  sizes.reserve(grid.cells.size() * (layout.unknowns + layout.free_parameters));
  for (int p = 0; p < grid.cell_count(); ++p) {
    for (int j = 0; j < layout.unknowns; ++j) {
      const int order = layout.order(j);
      sizes.push_back(simd().largest_product(grid.cells[p].panel().node_matrix(order),
                                             panel_nodes + order, &dofs[grid.offset(p, j)]));
    }
    for (int k = grid.function_dofs(); k < grid.size(); ++k) {
      sizes.push_back(std::abs(dofs[k]));
    }
    const int each = layout.unknowns + layout.free_parameters;
    share_sizes(layout.model, &sizes[sizes.size() - each], each);
  }
  return sizes;
}

}  // namespace

std::vector<Coupling> couplings(const System& system, const Vector& dofs, const Scales& sizes) {
  const Grid& grid = system.grid;
  const Layout& layout = system.layout();
  const int slot_count = count(layout.slots);
  Vector linear_part(system.size());
  if (!system.at_zero) {
    apply_jacobian(system, dofs, linear_part);
  }
  add_scaled(linear_part, -1, system.residual);
  const Vector local = panel_sizes(grid, dofs);
  std::vector<Coupling> all;
  for (int i = 0; i < layout.unknowns; ++i) {
    Coupling coupling{Scales(sizes.size()), Scales(sizes.size())};
    // The factors of a highest derivative add like conductances in series: the weakest layer limits
    // the flux that rounding can drive.
    Scales resistances(layout.unknowns);
    for (int p = 0; p < grid.cell_count(); ++p) {
      const double share = 2 * grid.cells[p].half_width() / grid.length();
      for (int index = 0; index < slot_count + layout.free_parameters; ++index) {
        const Slot slot = index < slot_count ? layout.slots[index]
                                             : Slot{layout.unknowns + index - slot_count, 0, 0};
        if (layout.reads(i, index)) {
          const double strength = share * largest(system.partial(p, i, index), grid.nodes) /
                                  integer_power(grid.length(), slot.order);
          coupling.strength[slot.unknown] += strength;
          if (slot.depth == 0 && slot.order > 0) {
            resistances[slot.unknown] += share * share / strength;
          } else {
            coupling.terms[slot.unknown] += strength * local[p * sizes.size() + slot.unknown];
          }
        }
      }
      coupling.source += share * largest(&linear_part[system.equation_row(p, i)], grid.nodes);
    }
    for (int j = 0; j < layout.unknowns; ++j) {
      coupling.terms[j] += resistances[j] > 0 ? sizes[j] / resistances[j] : 0.0;
    }
    all.push_back(coupling);
  }
  for (int c = 0; c < count(system.scalars.conditions); ++c) {
    const Row& row = system.scalars.conditions[c];
    all.push_back(
        {{row.reach.begin(), row.reach.end()}, {}, std::abs(linear_part[system.condition_row(c)])});
    for (const double partial : row.by_parameter) {
      all.back().strength.push_back(std::abs(partial));
    }
    for (int j = 0; j < count(sizes); ++j) {
      all.back().terms.push_back(all.back().strength[j] * sizes[j]);
    }
  }
  return all;
}

double natural_size(const std::vector<Coupling>& relations, int j, const Scales& assigned,
                    const Small<bool, 4>& vanishes) {
  double natural = unbounded;
  for (const Coupling& relation : relations) {
    double others = relation.source;
    for (int k = 0; k < count(assigned); ++k) {
      others += vanishes[k] ? 0.0 : relation.terms[k] + relation.strength[k] * assigned[k];
    }
    if (others > 0 && relation.strength[j] > 0) {
      natural = std::min(natural, others / relation.strength[j]);
    }
  }
  return natural;
}

}  // namespace tiba::detail
