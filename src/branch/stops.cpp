#include "branch/stops.hpp"

#include "result/query.hpp"
#include "step/iterate.hpp"
#include "system/conversion.hpp"

namespace tiba::detail {
namespace {

/// Of the tolerance, or the default one if that is less. A solution's error is as a rule far below
/// it.
constexpr double noise_share = 0.1;

}  // namespace

double stop_value(const FiniteProblem& problem, int stop, const Grid& grid, const Vector& dofs) {
  const Model& model = problem.model;
  const auto answer =
      make_answer(model, to_profile(grid, dofs, true, problem.mesh(grid)), problem.tolerance);
  return Query(*answer, model.program).at_point(model.stops[stop], grid.domain.from, Side::both);
}

double stop_noise(const FiniteProblem& problem, int stop, const Grid& grid, const Vector& dofs) {
  const Scales sizes = magnitudes(grid, dofs);
  const double share = noise_share * std::min(problem.tolerance, default_tolerance);
  Vector disturbed = dofs;
  Noise noise(0);
  for (const Slot& slot : grid.layout->slots) {
    const double size = share * noise.away_from_zero() * sizes[slot.unknown] /
                        integer_power(grid.length(), slot.order);
    for (int p = 0; p < grid.cell_count() && slot.depth > 0; ++p) {
      disturbed[grid.offset(p, slot.unknown) + panel_nodes + slot.depth - 1] +=
          size / grid.cells[p].stretch(slot.order);
    }
  }
  return std::abs(stop_value(problem, stop, grid, disturbed) -
                  stop_value(problem, stop, grid, dofs));
}

}  // namespace tiba::detail
