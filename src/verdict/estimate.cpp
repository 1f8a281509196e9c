#include "verdict/estimate.hpp"

#include "numeric/text.hpp"
#include "system/conversion.hpp"
#include "system/nested.hpp"
#include "verdict/probe.hpp"
#include "verdict/refusals.hpp"
#include "verdict/rounding.hpp"

namespace tiba::detail {
namespace {

/// The rounding error is a random sample, so rounding may explain a difference this much larger.
constexpr double rounding_spread = 30;
/// A well-conditioned problem gathers a few hundred roundings. More is the problem's own doing.
constexpr double ordinary_rounding = 1e-13;
/// Elimination errs by up to this beside the scales, and not beside each term as rounding does.
/// Where the problem could lift that to the tolerance, it is measured.
constexpr double elimination_noise = 1e-13;

constexpr const char* crowding_advice =
    ". Some panels are as narrow as doubles allow; if a singularity is not at x = 0, shift x to "
    "put it there";

/// The largest difference of each unknown between two grids.
using Gaps = Small<Gap, 4>;

/// How many times more an integral in x makes of a change spread over the interval than of the
/// solution. For a density this grows with a truncation, though the problem gets no worse.
double dilution(const Iterate& iterate) {
  const Layout& layout = iterate.layout();
  double most = 1;
  for (int f = 0; f < count(layout.functionals); ++f) {
    if (layout.program.inputs[layout.functionals[f]].role == Role::integrate) {
      const Row& row = iterate.system.scalars.gradients[layout.parameters + f];
      const double own = row.magnitude(iterate.grid(), iterate.dofs);
      most = std::max(most, own > 0 ? row.natural_change(iterate.scales) / own : 1.0);
    }
  }
  return most;
}

/// What a longer truncation should leave as it is. A source that goes on for ever would pile up in
/// any running integral, so only a change in the conditions counts, where they decide uniqueness.
double far_amplification(const FiniteProblem& problem, const Iterate& fine, double of_probe) {
  if (!problem.model.linear ||
      std::isfinite(problem.model.interval.to - problem.model.interval.from)) {
    return 1;
  }
  return (problem.layout.has_integrals ? of_probe : amplification_of_conditions(fine)) /
         dilution(fine);
}

/// A tiny unknown on which the two grids agree is no rounding error, as the flux through a good
/// insulator is not.
std::string vanishing_note(const FiniteProblem& problem, const Iterate& iterate, const Gaps& gaps) {
  std::string note;
  const int unknowns = problem.layout.unknowns;
  for (int j = 0; j < count(iterate.vanishes); ++j) {
    const Symbol& symbol =
        j < unknowns ? problem.model.unknowns[j] : problem.model.parameters[j - unknowns];
    if (iterate.vanishes[j] && symbol.part != Part::imaginary &&
        !(j < unknowns && gaps[j].size < problem.tolerance * iterate.sizes[j])) {
      note += (note.empty() ? "" : "; ") + written_name(symbol) + " is zero to rounding";
    }
  }
  return note;
}

/// A tiny part of a complex unknown may be exact, and drive another unknown that then only looks
/// like rounding. This is the largest difference of such a one, relative to its own size.
double difference_of_driven(const Iterate& fine, const Gaps& gaps) {
  const int unknowns = fine.layout().unknowns;
  if (!fine.layout().model.is_complex ||
      std::none_of(fine.vanishes.begin(), fine.vanishes.begin() + unknowns, std::identity{})) {
    return 0;
  }
  Scales noise(unknowns);
  for (int seed = 0; seed < rounding_samples; ++seed) {
    const Scales sample = magnitudes(
        fine.grid(), fine.solve(rounding_forcing(fine, fine.dofs, Rounded::whole_problem, seed)));
    std::transform(noise.begin(), noise.end(), sample.begin(), noise.begin(), std::plus{});
  }
  double worst = 0;
  for (int j = 0; j < unknowns; ++j) {
    const double gap = gaps[j].size;
    if (fine.vanishes[j] && std::min(gap, fine.sizes[j]) > rounding_spread * noise[j]) {
      worst = std::max(worst, gap / fine.sizes[j]);
    }
  }
  return worst;
}

std::string cause_of_error(double difference, double rounding) {
  if (difference >= rounding_spread * rounding) {
    return "refining no longer helps; look there for a singularity, for noisy data or "
           "for a condition that no bounded solution meets, or loosen the tolerance";
  }
  if (rounding < ordinary_rounding) {
    return "that is the limit of double precision; loosen the tolerance";
  }
  return "the problem is ill-conditioned or nearly singular, and magnifies rounding errors about " +
         brief(rounding / epsilon) +
         " times; loosen the tolerance, or check that the conditions determine one solution";
}

double difference_of_parameters(const Iterate& fine, const Profile& finer, const double* others) {
  double worst = 0;
  for (int p = 0; p < count(finer.parameters); ++p) {
    worst = std::max(
        worst, std::abs(finer.parameters[p] - others[p]) / fine.scales[finer.unknowns.size() + p]);
  }
  return worst;
}

Gap worst_relative(const Iterate& fine, const Gaps& gaps, double of_parameters) {
  Gap worst{0, fine.grid().domain.from};
  for (int j = 0; j < count(gaps); ++j) {
    const double size = gaps[j].size / fine.scales[j];
    worst = size > worst.size ? Gap{size, gaps[j].at} : worst;
  }
  worst.size = std::max(worst.size, of_parameters);
  return worst;
}

}  // namespace

Gap relative_difference(const Iterate& fine, const Profile& finer, const Profile& coarser) {
  Gaps gaps;
  for (int j = 0; j < count(finer.unknowns); ++j) {
    gaps.push_back(largest_difference(*finer.unknowns[j], *coarser.unknowns[j]));
  }
  return worst_relative(fine, gaps,
                        difference_of_parameters(fine, finer, coarser.parameters.data()));
}

Confirmation estimate_error(const FiniteProblem& problem, const Iterate& coarse,
                            const Iterate& fine, const std::optional<Profile>& uncrowded,
                            double amplification) {
  Profile finer = to_profile(fine.grid(), fine.dofs, true, problem.mesh(coarse.grid()));
  Gaps gaps;
  for (int j = 0; j < count(finer.unknowns); ++j) {
    gaps.push_back(nested_difference(*finer.unknowns[j], coarse.grid(), j, coarse.dofs));
  }
  const double of_parameters =
      difference_of_parameters(fine, finer, coarse.dofs.data() + coarse.grid().function_dofs());
  Gap difference = worst_relative(fine, gaps, of_parameters);
  difference.size = std::max(difference.size, difference_of_driven(fine, gaps));
  if (uncrowded) {
    difference.size =
        uncrowded->unknowns.empty()
            ? unbounded
            : std::max(difference.size,
                       relative_difference(fine, finer, *uncrowded).size / uncrowded_error_ratio);
  }
  double eliminated = 0;
  if (problem.model.linear && amplification * elimination_noise > problem.tolerance) {
    Vector source = fine.system.residual;
    negate(source);
    eliminated = elimination_error(fine, source, fine.dofs);
    difference.size += eliminated;
  }
  double rounding = rounding_error(coarse, problem.tolerance);
  (problem.layout.has_moving_corner ? difference.size : rounding) += fine.noise;
  // Halving gains little at the limit of double precision, or where a node may sit on a jump.
  for (const CurvePointer& curve : finer.unknowns) {
    curve->lasting_error =
        uncrowded || problem.layout.has_moving_corner ? unbounded : rounding + eliminated;
  }
  std::string note = vanishing_note(problem, fine, gaps);
  Outcome candidate{.status = Status::solved,
                    .message = std::move(note),
                    .error = difference.size + rounding,
                    .profile = std::move(finer),
                    .unknowns = static_cast<std::size_t>(fine.system.size()),
                    .panels = fine.grid().cells.size(),
                    .amplification = far_amplification(problem, fine, amplification)};
  candidate.parameter_error = of_parameters + rounding;
  for (int j = 0; j < count(fine.vanishes); ++j) {
    const bool is_part = partner(problem.model, j) != j;
    candidate.least_sizes.push_back(fine.vanishes[j] || is_part ? fine.scales[j] : 0.0);
  }
  return {problem, coarse, fine, std::move(candidate), difference, rounding};
}

Finding estimate_meets_tolerance(const Confirmation& confirmation) {
  const double tolerance = confirmation.problem.tolerance;
  if (confirmation.candidate.error <= tolerance) {
    return no_objection;
  }
  const double difference = confirmation.difference.size;
  const double rounding = confirmation.rounding;
  const bool limited_by_rounding = rounding > tolerance && difference < rounding_spread * rounding;
  return Objection{TightenTargets{difference, rounding, limited_by_rounding},
                   [&confirmation, difference, rounding] {
                     return missed_tolerance_outcome(
                         confirmation.problem, confirmation.fine,
                         {confirmation.candidate.error, confirmation.difference.at},
                         cause_of_error(difference, rounding) +
                             (confirmation.uncrowded != nullptr ? crowding_advice : ""));
                   }};
}

std::function<Outcome()> unbounded_error_at(const Confirmation& confirmation, double at,
                                            const char* reason) {
  return [&confirmation, at, reason] {
    return missed_tolerance_outcome(confirmation.problem, confirmation.fine, {unbounded, at},
                                    reason);
  };
}

}  // namespace tiba::detail
