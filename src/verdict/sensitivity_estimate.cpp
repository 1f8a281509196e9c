#include "verdict/sensitivity_estimate.hpp"

#include "verdict/probe.hpp"
#include "verdict/rounding.hpp"
#include "verdict/sudden_change.hpp"

namespace tiba::detail {
namespace {

/// A sensitivity's rounding is the solution's, magnified once more as the probe is. It is measured
/// only where that comes within this factor of the tolerance.
constexpr double rounding_margin = 100;
/// The difference of two grids is the coarse one's error. Where all is smooth, the fine one's is
/// smaller as its tails are, to within the first factor. No more than the second is credited,
/// though as a rule it is ten thousand.
constexpr double convergence_margin = 10;
constexpr double most_credit = 100;
/// A rough tail this far below the tolerance does not matter, however slowly it falls.
constexpr double harmless_roughness = 1e-2;
/// The weights of a mixture lie between 1 and 2, by multiples of this, so that no two errors
/// cancel.
constexpr double golden_fraction = 0.6180339887498949;

/// The solution is moved off a corner by ten times its error, within these limits.
constexpr double least_departure = 1e-11;
constexpr double most_departure = 1e-7;

bool may_lie_on_corner(const Iterate& iterate) {
  const std::vector<Kernel>& kernels = iterate.layout().model.program.kernels;
  return iterate.layout().has_moving_corner ||
         std::any_of(kernels.begin(), kernels.end(),
                     [](const Kernel& kernel) { return kernel.rough_input; });
}

bool rounding_may_matter(const SensitivityEvidence& evidence) {
  return rounding_margin * evidence.confirmation.rounding * std::max(1.0, evidence.amplification) >
         evidence.problem.tolerance;
}

/// Of some dofs, and of the solution that drives them. Infinite if some panel is not smooth.
double smooth_tail(const Iterate& iterate, const Vector& dofs, const Scales& scales,
                   double tolerance) {
  double worst = 0;
  for (const Tails& tails : {tails_of(iterate.grid(), dofs, scales),
                             tails_of(iterate.grid(), iterate.dofs, iterate.scales)}) {
    for (const Tail& tail : tails) {
      // At a singular end the slope is refined for as well.
      const bool is_rough = tail.is_rough() && !tail.is_noise &&
                            (tail.error > harmless_roughness * tolerance ||
                             (tail.side != 0 && tail.slope > tolerance));
      worst = std::max(worst, is_rough ? unbounded : tail.error);
    }
  }
  return worst;
}

/// The share of a difference between the grids that is the fine one's error.
double share_left(const SensitivityEvidence& evidence, const Vector& coarse, const Vector& fine,
                  const Scales& scales) {
  const double tolerance = evidence.problem.tolerance;
  const double before = smooth_tail(evidence.coarse.iterate, coarse, scales, tolerance);
  const double share =
      convergence_margin * smooth_tail(evidence.fine.iterate, fine, scales, tolerance) / before;
  // The differences that come from a frame fall more slowly than any tail.
  return std::isfinite(before) && share < 1 && evidence.problem.model.frame == nullptr
             ? std::max(share, 1 / most_credit)
             : 1.0;
}

double largest_share(const Scales& parts, const Scales& wholes) {
  double share = 0;
  for (int j = 0; j < std::min(count(parts), count(wholes)); ++j) {
    share = std::max(share, parts[j] / std::max(wholes[j], near_underflow));
  }
  return share;
}

/// A corner of the data that moves is a jump in the sensitivity's equations, at a place that is
/// rounded. That matters for a narrow feature, whose jumps are huge and cancel.
Scales rounding_at_corners(const SensitivityEvidence& evidence, const Vector& dofs) {
  const Iterate& iterate = evidence.coarse.iterate;
  Scales roundings(iterate.scales.size());
  for (int seed = 0; seed < rounding_samples && !evidence.problem.features.corners.empty();
       ++seed) {
    raise_to(roundings, iterate.moves_of(iterate.solve(jump_forcing(iterate, dofs, seed))));
  }
  return roundings;
}

/// Its own terms are rounded, and so is the solution that it is linearized at. Beside a fold the
/// second is by far the larger.
Scales measured_rounding(const SensitivityEvidence& evidence, int given) {
  const Iterate& iterate = evidence.coarse.iterate;
  Scales roundings;
  for (int seed = 0; seed < rounding_samples; ++seed) {
    const Vector error =
        iterate.solve(rounding_forcing(iterate, iterate.dofs, Rounded::whole_problem, seed));
    Vector change = change_by_error(evidence.problem, evidence.coarse, given, error, true);
    raise_to(roundings, iterate.moves_of(change));
    change = iterate.solve(
        rounding_forcing(iterate, evidence.coarse.dofs(given), Rounded::homogeneous_terms, seed));
    raise_to(roundings, iterate.moves_of(change));
  }
  return roundings;
}

/// How fast a well-conditioned solution would change with the parameter, relative to itself, if
/// the terms that the parameter stands in did not cancel or fade.
double natural_rate(const SensitivityEvidence& evidence, int given) {
  const Iterate& iterate = evidence.coarse.iterate;
  const Vector generic = iterate.solve(probe_forcing(iterate, 0));
  const double size = iterate.norm(generic);
  const double rate =
      iterate.norm(change_by_error(evidence.problem, evidence.coarse, given, generic, false)) /
      size / std::max(1.0, size);
  return std::isfinite(rate)
             ? std::min(rate, 1 / std::abs(*evidence.problem.model.program.givens[given].value))
             : 0.0;
}

}  // namespace

bool lies_on_corner(const SensitivityEvidence& evidence, int given, const Scales& references) {
  const Iterate& iterate = evidence.coarse.iterate;
  if (!may_lie_on_corner(iterate)) {
    return false;
  }
  const Vector& dofs = evidence.coarse.dofs(given);
  const auto change_after = [&](double departure) {
    const Scales rates = magnitudes(
        iterate.grid(),
        change_by_error(evidence.problem, evidence.coarse, given, dofs, true, departure));
    return largest_share(rates, references) * std::abs(departure) / iterate.norm(dofs);
  };
  const double least = std::max(evidence.problem.tolerance, least_sudden_change);
  const double departure = std::clamp(promised_error * evidence.confirmation.candidate.error,
                                      least_departure, most_departure);
  return changes_suddenly(change_after, departure, least) ||
         changes_suddenly(change_after, -departure, least);
}

double joint_error(const SensitivityEvidence& evidence) {
  const Iterate& coarse = evidence.coarse.iterate;
  const Iterate& fine = evidence.fine.iterate;
  if (evidence.uncrowded != nullptr || evidence.problem.model.frame != nullptr ||
      rounding_may_matter(evidence) || may_lie_on_corner(coarse)) {
    return unbounded;
  }
  Vector rows(coarse.dofs.size());
  Vector finer(fine.dofs.size());
  for (int g = 0; g < count(evidence.fine.rows); ++g) {
    // No unknown's share of the mixture is smaller than the solution's scale.
    const Scales sizes = magnitudes(fine.grid(), evidence.fine.dofs(g));
    double weight = 0;
    for (int j = 0; j < count(sizes); ++j) {
      weight = std::max(weight, fine.scales[j] / sizes[j]);
    }
    weight *= 1 + std::fmod(g * golden_fraction, 1.0);
    add_scaled(rows, weight, evidence.coarse.rows[g]);
    add_scaled(finer, weight, evidence.fine.dofs(g));
  }
  const Vector coarser = evidence.coarse.response_to(rows);
  const double tolerance = evidence.problem.tolerance;
  if (!all_finite(finer) || !all_finite(coarser) ||
      std::isinf(smooth_tail(coarse, coarser, fine.scales, tolerance))) {
    return unbounded;
  }
  const double difference = relative_difference(fine, evidence.fine.profile(finer, false),
                                                evidence.coarse.profile(coarser, false))
                                .size;
  return evidence.confirmation.rounding +
         largest_share(rounding_at_corners(evidence, coarser), fine.scales) +
         difference *
             (difference > tolerance / 2 ? share_left(evidence, coarser, finer, fine.scales) : 1.0);
}

SensitivityErrors estimate_sensitivity(const SensitivityEvidence& evidence, int given,
                                       const Profile& finer) {
  const FiniteProblem& problem = evidence.problem;
  const auto compared_with = [&](const GridSensitivities& other) {
    return compare_sensitivities(problem.model, finer, other.profile(other.dofs(given), false));
  };
  SensitivityErrors errors = compared_with(evidence.coarse);
  if (errors.total(0) > problem.tolerance / 2 && !rounding_may_matter(evidence)) {
    Scales scales(errors.sizes.size(), near_underflow);
    raise_to(scales, errors.sizes);
    raise_to(errors.differences, std::exchange(errors.differences, {}),
             share_left(evidence, evidence.coarse.dofs(given), evidence.fine.dofs(given), scales));
  }
  if (evidence.uncrowded != nullptr) {
    raise_to(errors.differences, compared_with(*evidence.uncrowded).differences,
             1 / uncrowded_error_ratio);
  }
  if (rounding_may_matter(evidence)) {
    errors.roundings = measured_rounding(evidence, given);
  } else {
    raise_to(errors.roundings, errors.sizes, evidence.confirmation.rounding);
  }
  raise_to(errors.roundings, rounding_at_corners(evidence, evidence.coarse.dofs(given)));
  if (!errors.is_settled(problem.tolerance)) {
    const Iterate& fine = evidence.fine.iterate;
    Scales of_solution = fine.scales;
    // The scale of an unknown that is zero, and that nothing else sizes, has no meaning.
    for (int j = 0; j < count(of_solution); ++j) {
      if (fine.sizes[j] == 0 && !fine.vanishes[j] && largest(fine.dofs) > 0) {
        of_solution[j] = 0;
      }
    }
    errors.set_naturals(of_solution, natural_rate(evidence, given));
    // At fixed x, the change in a frame and the frame's own move may cancel.
    if (problem.model.frame != nullptr) {
      Scales in_frame = magnitudes(fine.grid(), evidence.fine.dofs(given));
      std::fill(in_frame.begin() + problem.layout.unknowns, in_frame.end(), 0.0);
      raise_to(errors.naturals, in_frame, 1 / least_share_of_natural);
    }
  }
  return errors;
}

}  // namespace tiba::detail
