#include "system/crossings.hpp"

#include "system/rates.hpp"

namespace tiba::detail {
namespace {

struct Place {
  int cell = 0;
  int index = 0;
};

/// Whether the modes grow on the way to the gap between two nodes, from both sides.
bool peaks_between(const System& system, Place before, Place after) {
  return local_rates(system, before.cell, before.index, unbounded).trace >
         local_rates(system, after.cell, after.index, unbounded).trace;
}

}  // namespace

Vector singular_crossings(const System& system) {
  const Layout& layout = system.layout();
  Vector crossings;
  if (layout.model.linear || layout.model.spectrum.count > 0 || system.residual.empty()) {
    return crossings;
  }
  for (int i = 0; i < layout.unknowns; ++i) {
    const int slot = layout.leading_slot(i);
    if (slot < 0 || layout.slots[slot].order == 0) {
      continue;
    }
    Place last;
    double before = 0;
    for (int p = 0; p < system.grid.cell_count(); ++p) {
      const double* const leading = system.partial(p, i, slot);
      for (int node = 0; node < panel_nodes; last = {p, node}, before = leading[node++]) {
        if (before * leading[node] < 0 && peaks_between(system, last, {p, node})) {
          const double from = system.points(last.cell)[last.index];
          crossings.push_back(from +
                              (system.points(p)[node] - from) * before / (before - leading[node]));
        }
      }
    }
  }
  sort_distinct(crossings);
  return crossings;
}

}  // namespace tiba::detail
