#include "march/pace.hpp"

#include <bit>

namespace tiba::detail {
namespace {

/// From this many panels on, the pace is judged whenever they have doubled.
constexpr std::size_t first_check = 512;
/// It is steady unless the panels have widened, or an unknown has calmed, by this factor since.
constexpr double steady_change = 1.5;
/// A panel that takes more solves than this, as one at a switch does, counts as several. The first
/// few do not. Looking for switches makes each solve dearer by the factor.
constexpr double usual_attempts = 2;
constexpr double spare_panels = 1000;
constexpr double switch_cost = 2;

/// Whether some unknown has lately moved far less on each panel than before, as in a transient.
bool is_calming(const Leg& leg, const Grid& panel) {
  const std::size_t panels = leg.cells.size();
  for (int j = 0; j < panel.layout->unknowns; ++j) {
    std::array<double, 2> motions{};
    for (std::size_t p = panels / 4; p < panels; ++p) {
      double& motion = motions[p < panels / 2 ? 0 : 1];
      motion =
          std::max(motion, largest(&leg.dofs[p * panel.cell_dofs + panel.offset(j)], panel_nodes));
    }
    if (steady_change * motions[1] < motions[0]) {
      return true;
    }
  }
  return false;
}

/// Over the panels from `first` up to twice that.
double mean_width(const Leg& leg, std::size_t first) {
  return std::abs(leg.cells[2 * first - 1].point(0) - leg.cells[first].point(0)) / first;
}

}  // namespace

bool is_too_slow(const Leg& leg, const Grid& panel, double goal, double max_unknowns) {
  const std::size_t panels = leg.cells.size();
  const double cost = leg.attempts * (panel.layout->has_moving_corner ? switch_cost : 1.0);
  const double limit = max_unknowns / (2 * panel.cell_dofs) *
                       std::min(1.0, usual_attempts * (panels + spare_panels) / cost);
  const double used = panels / limit;
  if (used >= 1 || panels < first_check || !std::has_single_bit(panels)) {
    return used >= 1;
  }
  const double width = mean_width(leg, panels / 2);
  // Switches that come ever faster are no transient.
  return std::abs(goal - leg.at) / width * used > limit &&
         width < steady_change * mean_width(leg, panels / 4) &&
         (panel.layout->has_moving_corner || !is_calming(leg, panel));
}

}  // namespace tiba::detail
