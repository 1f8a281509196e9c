#include "pencil/halving.hpp"

namespace tiba::detail {
namespace {

/// The fewest points that a series is summed at in one call.
constexpr int least_points = 8;

Vector halved(const Grid& coarse, const Vector& dofs, const Grid& fine) {
  const Layout& layout = *coarse.layout;
  Vector finer(fine.size());
  std::array<double, 2 * panel_nodes> points{};
  std::array<double, 2 * panel_nodes> values{};
  std::array<double, least_points> centres{};
  Series24 series;
  for (int p = 0; p < coarse.cell_count(); ++p) {
    const Cell& cell = coarse.cells[p];
    std::array<double, 2> shares{};
    for (const int half : {0, 1}) {
      shares[half] = fine.cells[2 * p + half].half_width() / cell.half_width();
      centres[half] = (2 * half - 1) * (1 - shares[half]);
      for (int i = 0; i < panel_nodes; ++i) {
        points[half * panel_nodes + i] = centres[half] + shares[half] * cell.basis->nodes[i];
      }
    }
    for (const Slot& slot : layout.slots) {
      const bool at_nodes = slot.depth == 0;
      const int each = at_nodes ? panel_nodes : 1;
      cell.panel().as_series(slot.depth, &dofs[coarse.offset(p, slot.unknown)], 1, series.data());
      simd().sum_series(series.data(), at_nodes ? points.data() : centres.data(),
                        at_nodes ? count(points) : count(centres), values.data());
      for (const int half : {0, 1}) {
        const int first = at_nodes ? 0 : panel_nodes + slot.depth - 1;
        add_scaled(&finer[fine.offset(2 * p + half, slot.unknown) + first],
                   integer_power(shares[half], slot.order), &values[half * each], each);
      }
    }
  }
  return finer;
}

}  // namespace

Field on_halved_panels(const Grid& coarse, const Field& dofs, const Grid& fine) {
  return {halved(coarse, dofs.real, fine),
          dofs.is_complex() ? halved(coarse, dofs.imaginary, fine) : Vector{}};
}

}  // namespace tiba::detail
