#include "polish/mode_errors.hpp"

#include "polish/mode_sizes.hpp"
#include "step/inner_product.hpp"

namespace tiba::detail {
namespace {

/// An eigenvalue may count as zero beside a neighbour this many times further off. It is then
/// measured against what rounding allows, with room to spare, but never against more than the gap.
constexpr double zero_ratio = 1e4;
constexpr double room_for_rounding = 100;
/// One that finer panels change by a tenth of itself is measured against this share of the gap.
constexpr double zero_change = 0.1;
constexpr double gap_share = 1e-3;

/// Finer panels cannot be seen to help a mode within this factor of its rounding.
constexpr double rounding_band = 10;
/// Changes that shrink by less than this are taken to shrink by this. A logarithm on the narrowest
/// panel comes close.
constexpr double slowest_shrinking = 0.999;
/// A mode that orthogonalising leaves less of than this is the same mode again: its eigenvalue is
/// defective.
constexpr double repeated_mode = 1e-3;

double size_of(const Lane& lane, Complex value, double change, double rounding, double tolerance) {
  const double own = std::abs(value);
  if (zero_ratio * own > lane.clearance) {
    return own;
  }
  return std::max({own, std::min(lane.clearance, room_for_rounding * rounding / tolerance),
                   change + rounding + epsilon * lane.clearance >= zero_change * own
                       ? gap_share * lane.clearance
                       : 0.0});
}

/// A change, or the sum of those to come if that is more. The factor 1 + ratio covers changes that
/// shrink like the steps of 1 / log(h), whose sum is twice that of a geometric series.
double with_changes_to_come(double change, double next, double noise) {
  const double ratio = next <= noise ? 0.0 : std::min(next / change, slowest_shrinking);
  return std::max(change, next) * std::max(1.0, ratio * (1 + ratio) / (1 - ratio));
}

/// The mode's size where the truncation cuts it off, which its condition there may hide.
double size_at_cut(const LaneSolution& fine, const Field& dofs,
                   const std::array<double, 2>& rates) {
  const Grid& grid = fine.pencil->grid();
  double size = 0;
  for (const int end : {0, 1}) {
    if (std::isfinite(rates[end])) {
      const Small<double> slots = grid.slots_at(grid.end_cell(end), 2 * end - 1, dofs.real);
      size = std::max(size, std::abs(slots[0]) + std::abs(slots[1]) / rates[end]);
    }
  }
  return size == 0 ? 0.0 : size / sizes_in_mode(*fine.pencil, dofs).front();
}

const GridChange& change_nearest(const Halving& halving, Complex value) {
  const std::vector<GridPair>& pairs = halving.fine.pairs;
  const auto nearest = std::min_element(pairs.begin(), pairs.end(), [value](auto& a, auto& b) {
    return std::abs(a.value - value) < std::abs(b.value - value);
  });
  return halving.changes[nearest - pairs.begin()];
}

Field samples_of(const Pencil& pencil, const Field& dofs) {
  const auto of = [&pencil](const Vector& part) {
    return part.empty() ? Vector{} : weighted_samples(pencil.grid(), part, pencil.scales());
  };
  return {of(dofs.real), of(dofs.imaginary)};
}

void orthogonalise_repeats(LaneSolution& fine) {
  for (int k = 1; k < count(fine.pairs); ++k) {
    for (int j = 0; j < k; ++j) {
      if (!fine.are_tied(j, k)) {
        continue;
      }
      const Field earlier = samples_of(*fine.pencil, fine.pairs[j].dofs);
      const Field own = samples_of(*fine.pencil, fine.pairs[k].dofs);
      const Complex share = inner(earlier, own) / inner(earlier, earlier);
      const double along = std::abs(std::norm(share) * inner(earlier, earlier) / inner(own, own));
      if (1 - along > repeated_mode * repeated_mode) {
        add_scaled(fine.pairs[k].dofs, -share, fine.pairs[j].dofs);
      }
    }
  }
}

}  // namespace

double PairErrors::shortfall(double tolerance) const {
  return std::max(of_value() / tolerance,
                  mode_by_panels / std::max(tolerance, rounding_band * mode_by_rounding));
}

std::vector<PairErrors> errors_of(const Lane& lane, const ModeTraits& traits,
                                  const Halving& halving, const Halving* further,
                                  double tolerance) {
  const LaneSolution& fine = halving.fine;
  std::vector<PairErrors> all;
  for (int k = 0; k < count(fine.pairs); ++k) {
    const GridPair& pair = fine.pairs[k];
    // Elimination that mixes two parts keeps no tiny term exact, as that of a real system does.
    const double mixing = fine.pencil->is_real()
                              ? 0.0
                              : std::min(halving.changes[k].of_value, epsilon * lane.clearance);
    const double rounding = fine.roundings[k] + fine.residual * std::abs(pair.offset) + mixing;
    PairErrors errors;
    double gap = lane.clearance;
    for (int other = 0; other < count(fine.pairs); ++other) {
      if (other != k && fine.are_tied(k, other)) {
        ++errors.copies;
      } else if (other != k) {
        gap = std::min(gap, std::abs(fine.pairs[other].value - pair.value));
      }
    }
    errors.mode_by_rounding = rounding / gap + fine.residual;
    GridChange change = halving.changes[k];
    if (further != nullptr && !further->changes.empty()) {
      const GridChange& next = change_nearest(*further, pair.value);
      change = {with_changes_to_come(change.of_value, next.of_value, rounding_band * rounding),
                with_changes_to_come(change.of_mode, next.of_mode,
                                     rounding_band * errors.mode_by_rounding)};
    }
    errors.size = size_of(lane, pair.value, change.of_value, rounding, tolerance);
    errors.value_by_panels = change.of_value / errors.size;
    errors.value_by_rounding = rounding / errors.size;
    errors.mode_by_panels = change.of_mode;
    errors.mode_by_truncation = size_at_cut(fine, pair.dofs, traits.decay_rates);
    all.push_back(errors);
  }
  return all;
}

std::vector<Mode> modes_of(const FiniteProblem& problem, const ModeTraits& traits,
                           const Grid& coarse, LaneSolution fine,
                           const std::vector<PairErrors>& errors) {
  orthogonalise_repeats(fine);
  std::vector<Mode> modes;
  for (int k = 0; k < count(fine.pairs); ++k) {
    const PairErrors& own = errors[k];
    Mode& mode =
        modes.emplace_back(make_mode(problem, coarse, fine.pencil->grid(), fine.pencil->scales(),
                                     fine.pairs[k].value, std::move(fine.pairs[k].dofs)));
    // As the eigenvalues of a Hermitian problem are.
    if (problem.model.is_complex &&
        std::abs(mode.value.imag()) <= own.value_by_rounding * own.size) {
      mode.value = mode.value.real();
    }
    mode.size = own.size;
    mode.error = std::max(own.of_value(), epsilon);
    mode.real.error = mode.error;
    if (own.copies > 1 && !traits.are_simple) {
      mode.real.message = "one of " + std::to_string(own.copies) +
                          " modes whose eigenvalues agree to rounding; the error estimate is its "
                          "distance from their span";
    }
    const bool is_mixed = own.mode_by_panels < rounding_band * own.mode_by_rounding;
    mode.doubt(own.mode_by_panels + own.mode_by_rounding, problem.tolerance,
               is_mixed ? "rounding mixes it with the modes of close eigenvalues"
                        : "finer panels did not resolve it");
    mode.doubt(own.mode_by_truncation, problem.tolerance, unfaded_mode_text);
    mode.doubt(own.copies > 1 && traits.are_simple ? 1 : 0, problem.tolerance,
               "another eigenvalue agrees with this one to rounding, so their modes come as an "
               "orthogonal basis of the right span; a symmetry condition on half the interval "
               "would part them");
  }
  return modes;
}

}  // namespace tiba::detail
