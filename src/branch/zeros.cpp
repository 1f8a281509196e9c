#include "branch/zeros.hpp"

namespace tiba::detail {
namespace {

/// Of the size at which it would matter. At the default tolerance, the error that this allows is
/// lost in the rounding of the other terms.
constexpr double least_share_for_zero = 1e-5;

}  // namespace

void snap_to_zero(const Grid& grid, Vector& dofs, const Scales& sizes, double share) {
  const Scales own = magnitudes(grid, dofs);
  for (int j = 0; j < grid.layout->unknowns; ++j) {
    for (int p = 0; p < grid.cell_count() && own[j] < share * sizes[j]; ++p) {
      std::fill_n(&dofs[grid.offset(p, j)], panel_nodes + grid.layout->order(j), 0.0);
    }
  }
}

void give_scales_to_zeros(FiniteProblem& problem, Iterate& iterate) {
  const int unknowns = iterate.layout().unknowns;
  if (unknowns == 1) {
    return;
  }
  const Scales sizes = magnitudes(iterate.grid(), iterate.dofs);
  const auto zeros = std::count(sizes.begin(), sizes.begin() + unknowns, 0.0);
  if (zeros == 0 || zeros == unknowns || iterate.evaluate(problem, &iterate.dofs)) {
    return;
  }
  iterate.measure();
  for (int j = 0; j < unknowns; ++j) {
    if (sizes[j] == 0 && iterate.vanishes[j]) {
      iterate.least_scales[j] =
          std::max(iterate.least_scales[j], least_share_for_zero * iterate.scales[j]);
    }
  }
}

void clear_noise(const FiniteProblem& problem, const Iterate& iterate, Vector& dofs, double norm) {
  if (!all_zero(iterate.least_scales.data(), iterate.layout().unknowns)) {
    snap_to_zero(iterate.grid(), dofs, iterate.least_scales,
                 norm * std::min(problem.tolerance, default_tolerance));
  }
}

}  // namespace tiba::detail
