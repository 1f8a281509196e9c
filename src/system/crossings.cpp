#include "system/crossings.hpp"

#include "system/rates.hpp"

namespace tiba::detail {
namespace {

/// A complex coefficient of the unknowns that misses zero by less than this share of its largest
/// value may owe that to their errors, and no panels could follow it round.
constexpr double unresolved_miss = 1e-10;

struct NodePlace {
  int cell = 0;
  int index = 0;
};

/// Whether the modes grow on the way to the gap between two nodes, from both sides.
bool peaks_between(const System& system, NodePlace before, NodePlace after) {
  return sum_of_rates(system, before.cell, before.index).value_or(0) >
         sum_of_rates(system, after.cell, after.index).value_or(0);
}

/// By how much a coefficient may miss zero and still cross it.
double allowed_miss(const System& system, int equation, int slot, int twin) {
  double size = 0;
  for (int p = 0; p < system.grid.cell_count() && twin != slot; ++p) {
    size = std::max({size, largest(system.partial(p, equation, slot), panel_nodes),
                     largest(system.partial(p, equation, twin), panel_nodes)});
  }
  return unresolved_miss * size;
}

bool keeps_its_sign(const System& system, int equation, int slot) {
  std::uint64_t any = 0;
  std::uint64_t all = ~any;
  for (int p = 0; p < system.grid.cell_count(); ++p) {
    const double* const values = system.partial(p, equation, slot);
    for (int node = 0; node < panel_nodes; ++node) {
      any |= std::bit_cast<std::uint64_t>(values[node]);
      all &= std::bit_cast<std::uint64_t>(values[node]);
    }
  }
  return !std::signbit(std::bit_cast<double>(any ^ all));
}

bool passes_zero(Complex from, Complex to, double miss) {
  return from.real() * to.real() + from.imag() * to.imag() < 0 &&
         std::abs(from.real() * to.imag() - from.imag() * to.real()) <= miss * std::abs(to - from);
}

}  // namespace

std::vector<Crossing> find_crossings(const System& system) {
  const Layout& layout = system.layout();
  std::vector<Crossing> crossings;
  if (layout.model.linear || layout.model.is_eigenproblem() || system.residual.empty()) {
    return crossings;
  }
  for (int i = 0; i < layout.unknowns; ++i) {
    const int slot = layout.leading_slot(i, true);
    if (slot < 0 || layout.slots[slot].order == 0) {
      continue;
    }
    const int twin = layout.twin_slot(slot);
    if (twin == slot && keeps_its_sign(system, i, slot)) {
      continue;
    }
    const double miss = allowed_miss(system, i, slot, twin);
    NodePlace last;
    Complex before = 0;
    for (int p = 0; p < system.grid.cell_count(); ++p) {
      const double* const own = system.partial(p, i, slot);
      const double* const other = system.partial(p, i, twin);
      for (int node = 0; node < panel_nodes; ++node) {
        const Complex now(own[node], twin == slot ? 0.0 : other[node]);
        if (std::abs(now.real()) + std::abs(now.imag()) < miss) {
          continue;
        }
        if (passes_zero(before, now, miss)) {
          const bool by_twin = std::abs(now.imag()) > std::abs(now.real());
          const double start = by_twin ? before.imag() : before.real();
          const Extent gap{system.points(last.cell)[last.index], system.points(p)[node]};
          const double slope =
              ((by_twin ? now.imag() : now.real()) - start) / (gap.right - gap.left);
          crossings.push_back({i, by_twin ? twin : slot, gap, gap.left - start / slope, slope,
                               peaks_between(system, last, {p, node})});
        }
        before = now;
        last = {p, node};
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
