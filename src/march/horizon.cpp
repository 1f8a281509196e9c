#include "march/horizon.hpp"

namespace tiba::detail {
namespace {

/// The difference is one random sample of the error, and so may be this much too low.
constexpr double horizon_margin = 30;
/// Two marches differ by this much where nothing grows.
constexpr double least_difference = 1e-13;
/// However loose the tolerance, rounding that has grown beyond this looks like a singular system.
constexpr double most_difference = 1e-6;

/// No mode that a panel resolves grows by nearly this much across it.
constexpr double sudden_growth = 1e5;

double& end_towards(Interval& interval, int direction) {
  return direction > 0 ? interval.to : interval.from;
}

}  // namespace

Horizon find_horizon(FiniteProblem& problem, const InitialValues& initial, const Profile& start,
                     const Profile& found, Interval part) {
  const Layout& layout = problem.layout;
  const double allowed =
      std::clamp(problem.tolerance / horizon_margin, least_difference, most_difference);
  Scales sizes;
  for (const CurvePointer& curve : found.unknowns) {
    sizes.push_back(magnitude(*curve));
  }
  Horizon horizon{0, {initial.at, initial.at}, {initial.at, initial.at}};
  std::array<double, 2> worst{};  // backwards and forwards
  const auto compare = [&](const Leg& leg) {
    const Grid grid(layout, problem.domain, {leg.cells.back()});
    const Vector dofs(leg.dofs.end() - grid.cell_dofs, leg.dofs.end());
    const double reached = std::clamp(leg.at, part.from, part.to);
    const double begun = grid.cells[0].point(-leg.direction);
    double& so_far = worst[leg.direction > 0 ? 1 : 0];
    const double before = std::max(so_far, least_difference);
    // The end itself is left out, since an unknown may jump there.
    for (const double share : {generic_fraction, 1 - generic_fraction / panel_nodes}) {
      const double at = begun + share * (reached - begun);
      const Small<double> slots = grid.slots_at(0, grid.cells[0].reference(at), dofs);
      for (int j = 0; j < layout.unknowns; ++j) {
        const double gap = std::abs(slots[layout.slot(j, 0)] - value_at(*found.unknowns[j], at));
        so_far =
            std::max(so_far, gap / (leg.scales[j] > 0 ? leg.scales[j] : sizes[j] + near_underflow));
        horizon.difference = std::max(horizon.difference,
                                      gap / (std::max(sizes[j], leg.scales[j]) + near_underflow));
      }
    }
    if (!horizon.parting && before <= allowed &&
        so_far > std::max(allowed, sudden_growth * before)) {
      // It may show only on the next panel.
      const double from =
          leg.cells[leg.cells.size() - std::min<std::size_t>(2, leg.cells.size())].point(
              -leg.direction);
      horizon.parting = {std::min(from, reached), std::max(from, reached)};
    }
    if (so_far <= allowed) {
      end_towards(horizon.holds, leg.direction) = reached;
    }
    if (so_far < unrelated_difference) {
      end_towards(horizon.related, leg.direction) = reached;
    }
    return so_far < unrelated_difference && reached != end_towards(part, leg.direction);
  };
  march(problem, initial, start, {true, compare});
  if (largest(worst) >= unrelated_difference) {
    horizon.difference = std::max(horizon.difference, unrelated_difference);
  }
  return horizon;
}

}  // namespace tiba::detail
