#include "verdict/spikes.hpp"

#include "system/singular_end.hpp"

namespace tiba::detail {
namespace {

/// A derivative in a condition may miss by the tolerance, since a tail understates a spike about
/// tenfold. It has fewer digits than a value, so it is never held to more than six; and a spike
/// may be a small one, so it is never let off with fewer than five.
constexpr double strictest_condition_error = 1e-6;
constexpr double loosest_condition_error = 1e-5;
/// A function whose tails spoil a condition by this share meets it by a spike.
constexpr double plain_spike = 1e-3;
/// Of its distance from x = 0. Rounding moves the nodes of a narrower panel enough to blur its
/// tail, so all that changes across it counts as error.
constexpr double blurred_width = 1e-13;

/// The error that the tail on the i-th of a row's cells leaves in the row.
double tail_error(const Grid& grid, const Row& row, int i, const Vector& dofs) {
  const Cell& cell = grid.cells[row.cells[i]];
  double error = 0;
  for (int j = 0; j < grid.layout->unknowns; ++j) {
    const double* const weights = row.weights_of(grid, i, j);
    if (weights == nullptr) {
      continue;
    }
    const std::array<double, panel_nodes> series =
        cell.panel().leading_terms(&dofs[grid.offset(row.cells[i], j)]);
    if (cell.half_width() < blurred_width * std::abs(cell.point(0))) {
      error += std::abs(dot(weights, &dofs[grid.offset(row.cells[i], j)], panel_nodes));
    }
    for (const int degree : {tail_degree, tail_degree + 1}) {
      error += std::abs(series[degree] * dot(weights, cell.panel().top_mode(degree), panel_nodes));
    }
  }
  return error;
}

}  // namespace

Excess condition_excess(const Iterate& iterate, const Vector& dofs, const Scales& scales,
                        double accuracy, int except) {
  const Grid& grid = iterate.grid();
  Excess excess;
  for (int c = 0; c < count(iterate.system.scalars.conditions); ++c) {
    const Row& row = iterate.system.scalars.conditions[c];
    const double allowed = accuracy * (row.magnitude(grid, dofs) +
                                       dot(row.reach.data(), scales.data(), count(row.reach)));
    for (int i = 0; i < count(row.cells) && count(row.cells) <= 2 && c != except; ++i) {
      if (const double error = tail_error(grid, row, i, dofs); error > allowed) {
        excess.resize(grid.cells.size());
        excess[row.cells[i]] = std::max(excess[row.cells[i]], error / allowed);
      }
    }
  }
  return excess;
}

bool needs_a_spike(const Iterate& iterate, const Vector& dofs, int except) {
  return !condition_excess(iterate, dofs, magnitudes(iterate.grid(), dofs), plain_spike, except)
              .empty();
}

bool spike_at_singular_end(const Iterate& iterate, const Vector& dofs, const Scales& sizes) {
  const Excess excess = condition_excess(iterate, dofs, sizes, plain_spike);
  const auto is_at = [&](int end) {
    return excess[iterate.grid().end_cell(end)] > 0 && is_singular_end(iterate.system, end);
  };
  return !excess.empty() && (is_at(0) || is_at(1));
}

Finding conditions_are_met_without_spikes(const Confirmation& confirmation) {
  const Iterate& fine = confirmation.fine;
  const double accuracy = std::clamp(confirmation.problem.tolerance, strictest_condition_error,
                                     loosest_condition_error);
  const Excess excess = condition_excess(fine, fine.dofs, fine.scales, accuracy);
  if (excess.empty()) {
    return no_objection;
  }
  const Iterate& coarse = confirmation.coarse;
  Excess by_parent(coarse.grid().cells.size());
  for (int p = 0; p < count(excess); ++p) {
    by_parent[p / 2] = std::max(by_parent[p / 2], spike_urgency * excess[p]);
  }
  const double at = coarse.grid().cells[worst_panel(by_parent)].point(0);
  return Objection{
      SplitPanels{.tails = tails_of(coarse.grid(), coarse.dofs, coarse.scales),
                  .excess = std::move(by_parent),
                  .voids_estimate = true},
      unbounded_error_at(confirmation, at,
                         "a condition on a derivative there is met only by a spike, so no "
                         "smooth solution meets it; on an axis, the slope must be zero")};
}

}  // namespace tiba::detail
