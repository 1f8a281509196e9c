#include "verdict/tails.hpp"

namespace tiba::detail {
namespace {

/// Each integration divides a coefficient of the tail's degree by about twice that degree.
constexpr double integration_gain = 30;
/// A tail this small beside the first coefficients is the rounding of the panel's elimination.
constexpr double elimination_noise = 200 * epsilon;
/// An error this many times below one rounding of the unknown's value cannot show in it.
constexpr double invisible = 1000;
/// Below this share of the first coefficients, the tail's decay is too noisy to extrapolate.
constexpr double least_lasting_tail = 1e-11;
/// The trouble sits at one end if the last terms add up there, with next to no cancelling, and
/// cancel to a fraction at the other.
constexpr double end_coherence = 0.9;
constexpr double end_contrast = 4;

}  // namespace

Tail tail_of(const Cell& cell, const double* dofs, const double* twin, int order, double scale,
             double length) {
  const std::array<double, panel_nodes> c = cell.panel().leading_terms(dofs);
  const auto pair = [&c](int k) { return std::abs(c[k]) + std::abs(c[k + 1]); };
  const double last = pair(tail_degree);
  Tail tail{.error = last / integer_power(integration_gain, order) / scale};
  const auto size_of = [dofs, twin](int k) {
    return std::max(std::abs(dofs[k]), twin != nullptr ? std::abs(twin[k]) : 0.0);
  };
  const double first =
      std::max(pair(0) + pair(2), twin != nullptr ? largest(twin, panel_nodes) : 0.0);
  const double level = order > 0 ? size_of(panel_nodes + order - 1) : 0.0;
  tail.is_noise =
      last <= elimination_noise * first || tail.error * scale <= epsilon * level / invisible;
  tail.decay = std::min(1.0, last / (std::max(pair(6), pair(8)) + near_underflow));
  tail.own = tail.is_noise ? 0.0 : tail.error * scale / (level + first / integer_power(2, order));
  if (last > least_lasting_tail * first && (order == 0 || last > epsilon * size_of(panel_nodes))) {
    tail.lasting = last / integration_gain / scale * tail.decay * tail.decay *
                   integer_power(length / cell.half_width() / 2, order - 1);
  }
  if (tail.lasting > 0 && order > 1) {
    tail.slope = last / std::max(size_of(panel_nodes),
                                 scale * integer_power(2 * cell.half_width() / length, order - 1));
  }
  const double even = c[10] + c[12] + c[14];
  const double odd = c[11] + c[13] + c[15];
  if (tail.is_rough() &&
      end_contrast * std::min(std::abs(even + odd), std::abs(even - odd)) <
          std::abs(even) + std::abs(odd) &&
      std::abs(even) + std::abs(odd) > end_coherence * (pair(10) + pair(12) + last)) {
    tail.side = even * odd > 0 ? 1 : -1;
  }
  return tail;
}

Tails tails_of(const Grid& grid, const Vector& dofs, const Scales& scales) {
  Tails tails(grid.cells.size());
  for (int p = 0; p < grid.cell_count(); ++p) {
    for (int j = 0; j < grid.layout->unknowns; ++j) {
      Tail tail = tail_of(grid.cells[p], &dofs[grid.offset(p, j)], grid.twin_dofs(p, j, dofs),
                          grid.layout->order(j), scales[j], grid.length());
      tail.lasting = std::max(tail.lasting, tails[p].lasting);
      tails[p].lasting = tail.lasting;
      tails[p].own = tail.own = std::max(tail.own, tails[p].own);
      if (tail.error >= tails[p].error) {
        tails[p] = tail;
      }
    }
  }
  return tails;
}

void mark_unresolved(Excess& excess, const Tails& tails, double error_target,
                     double lasting_target) {
  excess.resize(tails.size());
  for (int p = 0; p < count(tails); ++p) {
    excess[p] = std::max({excess[p], tails[p].is_noise ? 0.0 : tails[p].error / error_target,
                          tails[p].lasting / lasting_target});
  }
}

void mark_worst(Excess& excess, Tails& worst, const Tails& tails, double error_target,
                double lasting_target) {
  const Excess before = excess;
  mark_unresolved(excess, tails, error_target, lasting_target);
  worst.resize(tails.size());
  for (int p = 0; p < count(tails); ++p) {
    worst[p] = before.empty() || excess[p] > before[p] ? tails[p] : worst[p];
  }
}

}  // namespace tiba::detail
