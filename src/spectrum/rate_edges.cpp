#include "spectrum/rate_edges.hpp"

#include "adapt/edges.hpp"
#include "spectrum/activity.hpp"
#include "system/rates.hpp"

namespace tiba::detail {
namespace {

/// Radians across half a panel, for about six digits of a mode.
constexpr double seen_wave = 5;
/// A well may hide where the rate of decay dips by this factor, unless it is slow across the panel.
constexpr double well_contrast = 1.2;
constexpr double resolved_fall = 4;

}  // namespace

Vector pieces_for_rates(const System& system, double slack) {
  const Grid& grid = system.grid;
  Vector pieces(grid.cells.size(), 1.0);
  Vector decays;
  for (int p = 0; p < grid.cell_count(); ++p) {
    const double half = grid.cells[p].half_width();
    for (const int node : nodes_for_rates) {
      const Rates rates = local_rates(system, p, node, 1 / half);
      pieces[p] = std::max(pieces[p], std::ceil(rates.oscillating * half / (slack * seen_wave)));
      decays.push_back(std::min(rates.growing, rates.decaying));
    }
  }
  constexpr int each = nodes_for_rates.size();
  for (int k = 1; k + 1 < count(decays); ++k) {
    const auto [low, high] = std::minmax(decays[k - 1], decays[k + 1]);
    for (int near = k - 1; near <= k + 1 && decays[k] <= low && well_contrast * decays[k] < high;
         ++near) {
      const Cell& cell = grid.cells[near / each];
      if (decays[k] * cell.half_width() > resolved_fall) {
        pieces[near / each] = std::max(pieces[near / each], 2.0);
      }
    }
  }
  for (int p = 0; p < grid.cell_count(); ++p) {
    const Cell& cell = grid.cells[p];
    pieces[p] = cell.half_width() > 2 * pieces[p] * narrowest(grid, cell.point(0)) || pieces[p] > 2
                    ? pieces[p]
                    : 1;
  }
  return pieces;
}

}  // namespace tiba::detail
