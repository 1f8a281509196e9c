#include "system/crossings.hpp"

#include "system/leading.hpp"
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

std::vector<Crossing> find_crossings(const System& system) {
  const Layout& layout = system.layout();
  std::vector<Crossing> crossings;
  if (layout.model.linear || layout.model.spectrum.count > 0 || system.residual.empty()) {
    return crossings;
  }
  for (int i = 0; i < layout.unknowns; ++i) {
    const int slot = layout.leading_slot(i, true);
    if (slot < 0 || layout.slots[slot].order == 0) {
      continue;
    }
    const int twin = layout.twin_slot(slot);
    Place last;
    Complex before = 0;
    for (int p = 0; p < system.grid.cell_count(); ++p) {
      const double* const own = system.partial(p, i, slot);
      const double* const other = system.partial(p, i, twin);
      for (int node = 0; node < panel_nodes; last = {p, node++}) {
        const Complex now(own[node], twin == slot ? 0.0 : other[node]);
        if (before.real() * now.real() + before.imag() * now.imag() < 0 &&
            are_in_line(before, now)) {
          const bool by_twin = std::abs(now.imag()) > std::abs(now.real());
          const double start = by_twin ? before.imag() : before.real();
          const Extent gap{system.points(last.cell)[last.index], system.points(p)[node]};
          const double slope =
              ((by_twin ? now.imag() : now.real()) - start) / (gap.right - gap.left);
          crossings.push_back({i, by_twin ? twin : slot, gap, gap.left - start / slope, slope,
                               peaks_between(system, last, {p, node})});
        }
        before = now;
      }
    }
  }
  return crossings;
}

Vector singular_crossings(const System& system) {
  Vector places;
  for (const Crossing& crossing : find_crossings(system)) {
    if (crossing.is_singular && std::isfinite(crossing.at)) {
      places.push_back(crossing.at);
    }
  }
  sort_distinct(places);
  return places;
}

}  // namespace tiba::detail
