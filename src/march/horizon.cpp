#include "march/horizon.hpp"

namespace tiba::detail {
namespace {

/// The difference is one random sample of the error, and so may be this much too low.
constexpr double horizon_margin = 30;
/// Two marches differ by this much where nothing grows.
constexpr double least_difference = 1e-13;

}  // namespace

Horizon find_horizon(FiniteProblem& problem, const InitialValues& initial, const Profile& start,
                     const Profile& found, Interval part) {
  const Layout& layout = problem.layout;
  const double allowed = std::max(problem.tolerance / horizon_margin, least_difference);
  Scales sizes;
  for (const CurvePointer& curve : found.unknowns) {
    sizes.push_back(magnitude(*curve) + near_underflow);
  }
  Horizon horizon{0, {initial.at, initial.at}};
  std::array<double, 2> worst{};  // backwards and forwards
  const auto compare = [&](const Leg& leg) {
    const Grid grid(layout, problem.domain, {leg.cells.back()});
    const Vector dofs(leg.dofs.end() - grid.cell_dofs, leg.dofs.end());
    const double centre = leg.cells.back().point(0);
    if (centre < part.from || centre > part.to) {
      return false;
    }
    const Small<double> slots = grid.slots_at(0, 0, dofs);
    double& difference = worst[leg.direction > 0 ? 1 : 0];
    for (int j = 0; j < layout.unknowns; ++j) {
      difference = std::max(
          difference,
          std::abs(slots[layout.slot(j, 0)] - value_at(*found.unknowns[j], centre)) / sizes[j]);
    }
    if (difference <= allowed) {
      (leg.direction > 0 ? horizon.holds.to : horizon.holds.from) =
          std::clamp(leg.at, part.from, part.to);
    }
    return difference < unrelated_difference;
  };
  for (const Leg& leg : march(problem, initial, start, {true, compare})) {
    const bool fell_short = leg.at > part.from && leg.at < part.to && leg.end == Leg::End::stuck;
    horizon.difference =
        std::max({horizon.difference, largest(worst), fell_short ? unrelated_difference : 0.0});
  }
  return horizon;
}

}  // namespace tiba::detail
