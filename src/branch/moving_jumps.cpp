#include "branch/moving_jumps.hpp"

#include "numeric/text.hpp"

namespace tiba::detail {
namespace {

/// Between two nodes, a kink or a root changes no more than this many times faster than between the
/// nodes on either side.
constexpr double most_steepening = 20;
/// A smaller jump, beside the highest derivative, moves a fold by less than some tolerances.
constexpr double least_jump = 3 * promised_error;

}  // namespace

std::optional<Outcome> refusal_for_moving_jump(const FiniteProblem& problem,
                                               const Iterate& iterate) {
  const Grid& grid = iterate.grid();
  const Vector& corners = problem.features.corners;
  for (const Slot& slot : problem.layout.slots) {
    if (slot.depth > 0 || !problem.layout.has_moving_corner) {
      continue;
    }
    Vector points;
    Vector values(static_cast<std::size_t>(grid.cell_count()) * panel_nodes);
    for (int p = 0; p < grid.cell_count(); ++p) {
      points.insert(points.end(), iterate.system.points(p), iterate.system.points(p) + panel_nodes);
      grid.at_nodes(p, slot, iterate.dofs, &values[p * panel_nodes]);
    }
    const auto rise = [&](int k) { return std::abs(values[k + 1] - values[k]); };
    const auto slope = [&](int k) { return rise(k) / (points[k + 1] - points[k]); };
    const double least = least_jump * std::max(problem.tolerance, default_tolerance) *
                         std::max(largest(values), iterate.scales[slot.unknown] /
                                                       integer_power(grid.length(), slot.order));
    for (int k = 1; k + 2 < count(points); ++k) {
      if (rise(k) > least && slope(k) > most_steepening * std::max(slope(k - 1), slope(k + 1)) &&
          std::lower_bound(corners.begin(), corners.end(), points[k]) ==
              std::upper_bound(corners.begin(), corners.end(), points[k + 1])) {
        return Outcome{
            Status::inaccurate,
            "the equations jump near x = " + place(points[k]) +
                ", at a place that may move along the branch; smooth the jump with tanh, "
                "or sweep with guess(earlier_solution)"};
      }
    }
  }
  return std::nullopt;
}

}  // namespace tiba::detail
