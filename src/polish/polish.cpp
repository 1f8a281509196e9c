#include "polish/polish.hpp"

#include "adapt/edges.hpp"
#include "numeric/text.hpp"
#include "pencil/refused.hpp"
#include "polish/mode_tails.hpp"
#include "step/size_limits.hpp"
#include "verdict/checklist.hpp"

namespace tiba::detail {
namespace {

/// A smooth mode's error is that of the terms beyond its tail, which are smaller by more than this.
constexpr double smooth_allowance = 10;
/// After a shortfall the targets fall by that, times this margin, down to rounding. Beside a
/// singularity the error falls far more slowly than the tail, so there they fall by a power of it.
constexpr double tightening_margin = 30;
constexpr double finest_accuracy = 1e-15;
constexpr int singular_power = 3;
constexpr double finest_singular_accuracy = 1e-100;
/// An attempt must at least halve the shortfall; but one that does not is forgiven.
constexpr double least_gain = 2;
constexpr int most_idle_attempts = 2;
/// Enough to grade the panels towards two singular ends, all the way.
constexpr int most_rounds = 100;
/// A mode that needs this many more panels than it started with goes on only while there is work to
/// spare, since it may be no mode at all.
constexpr double free_growth = 4;
constexpr double free_panels = 100;
/// A panel may be halved twice to confirm it.
constexpr double room_for_halvings = 2;
/// Beside a singularity, a change below this share of the tolerance is safe at any rate of
/// convergence that double precision has room for.
constexpr double safe_change = 1e-3;

Polished strayed_from(const Lane& lane) {
  return {{},
          {Status::inaccurate,
           "the next eigenvalue, near " + value_text(lane.centre) +
               ", did not stay there on finer panels; the spectrum may be continuous there, a "
               "condition at a singular end may not pick one mode, or the problem may be too far "
               "from normal for double precision"},
          true};
}

Ending unconfirmed(const Lane& lane, const PairErrors& errors, bool has_singularity) {
  const char* const cause =
      errors.value_by_rounding > errors.value_by_panels || !has_singularity
          ? "; rounding moves it that much, so loosen the tolerance, or remove a strong convection "
            "by a change of variable"
          : "; it converges too slowly at a singular point, as a logarithm does, so divide the "
            "singular factor out of the unknown, or loosen the tolerance";
  return {Status::inaccurate, "the next eigenvalue, near " + value_text(lane.centre) +
                                  ", may be off by " + brief(errors.of_value()) + " of its size" +
                                  cause};
}

bool may_converge_slowly(const std::vector<PairErrors>& errors, double tolerance) {
  return std::any_of(errors.begin(), errors.end(), [tolerance](const PairErrors& own) {
    return std::max(own.value_by_panels, own.mode_by_panels) > safe_change * tolerance;
  });
}

ModeTails tails_of(const LaneSolution& solution, ModeTargets targets) {
  ModeTails tails(*solution.pencil, targets);
  for (const GridPair& pair : solution.pairs) {
    tails.include(pair.dofs);
  }
  return tails;
}

ModeTargets tightened(ModeTargets targets, double shortfall) {
  const double factor = tightening_margin * shortfall;
  return {
      std::max(targets.smooth / factor, finest_accuracy),
      std::max(targets.singular / integer_power(factor, singular_power), finest_singular_accuracy)};
}

}  // namespace

Pencil& Polisher::pencil_on(const Vector& edges, std::unique_ptr<Pencil>& kept) {
  if (!kept || kept->grid().edges() != edges) {
    kept.reset();
    kept = std::make_unique<Pencil>(problem_, edges, scales_);
  }
  return *kept;
}

Vector Polisher::with_room_to_halve(Vector edges) const {
  const Grid whole(problem_.layout, {edges.front(), edges.back()});
  return clear_of_corners(problem_, whole, std::move(edges), room_for_halvings);
}

bool Polisher::has_room(const Vector& edges) const {
  const double panels = count(edges) - 1;
  return 2 * panels * panel_unknowns(problem_.model) <= problem_.max_unknowns &&
         (panels <= panel_budget_ || problem_.spare_work() > 0);
}

std::pair<Polished, double> Polisher::confirm(const Lane& lane, const ModeTraits& traits,
                                              const LaneSolution& coarse, bool has_singularity) {
  const double tolerance = problem_.tolerance;
  Pencil& fine = pencil_on(halved_edges(coarse.pencil->grid()), fine_);
  Halving halving = solve_on_halved_panels(fine, lane, coarse);
  if (halving.fine.pairs.empty()) {
    return {strayed_from(lane), unbounded};
  }
  std::vector<PairErrors> errors = errors_of(lane, traits, halving, nullptr, tolerance);
  if (has_singularity && may_converge_slowly(errors, tolerance)) {
    Pencil finest(problem_, halved_edges(fine.grid()), scales_);
    const Halving further = solve_on_halved_panels(finest, lane, halving.fine);
    errors = errors_of(lane, traits, halving, &further, tolerance);
  }
  double shortfall = 0;
  Polished polished;
  for (int k = 0; k < count(errors); ++k) {
    const double own = errors[k].shortfall(tolerance);
    shortfall = own <= shortfall ? shortfall : own;
    const EigenvalueCandidate candidate{errors[k].of_value(), tolerance,
                                        lane.stray(halving.fine.pairs[k].value), has_singularity};
    if (const Finding objection = first_objection(eigenvalue_checks, candidate)) {
      if (std::holds_alternative<SharpenEstimates>(objection->remedy)) {
        return {strayed_from(lane), unbounded};
      }
      polished.failure = unconfirmed(lane, errors[k], has_singularity);
    }
  }
  if (polished.failure.status == Status::solved) {
    polished.modes =
        modes_of(problem_, traits, coarse.pencil->grid(), std::move(halving.fine), errors);
  }
  for (const Mode& mode : polished.modes) {
    if (const Finding objection =
            first_objection(mode_checks, ModeCandidate{problem_, mode.real})) {
      const Outcome refused = objection->refusal();
      throw Refused{refused.status, refused.message};
    }
  }
  return {std::move(polished), shortfall};
}

Polished Polisher::polish(const Lane& lane, const ModeTraits& traits, Vector edges) {
  edges = with_room_to_halve(std::move(edges));
  panel_budget_ = free_growth * count(edges) + free_panels;
  const double accuracy = mode_accuracy(problem_.tolerance);
  ModeTargets targets{smooth_allowance * accuracy, accuracy};
  Complex expected = lane.centre;
  Polished best = strayed_from(lane);
  double least_shortfall = unbounded;
  for (int round = 1, idle = 0; true; ++round) {
    const LaneSolution coarse = solve_lane(pencil_on(edges, coarse_), lane, expected);
    if (coarse.pairs.empty()) {
      break;
    }
    if (lane.stray(coarse.pairs.front().value) < lane_share) {
      expected = coarse.pairs.front().value;
    }
    const ModeTails tails = tails_of(coarse, targets);
    Vector finer = with_room_to_halve(tails.refined_edges(problem_));
    if (finer.size() == edges.size() || !has_room(finer) || round >= most_rounds) {
      auto [polished, shortfall] = confirm(lane, traits, coarse, tails.has_singularity());
      idle += least_gain * shortfall < least_shortfall ? 0 : 1;
      if (round == 1 || polished.modes.size() > best.modes.size() ||
          (polished.modes.size() == best.modes.size() && shortfall < least_shortfall)) {
        best = std::move(polished);
        best.edges = edges;
      }
      least_shortfall = std::min(least_shortfall, shortfall);
      if (!(shortfall > 1 && std::isfinite(shortfall)) || idle >= most_idle_attempts) {
        break;
      }
      targets = tightened(targets, shortfall);
      finer = with_room_to_halve(tails_of(coarse, targets).refined_edges(problem_));
      if (finer.size() == edges.size() && tails.has_singularity()) {
        break;
      }
      finer = finer.size() == edges.size() ? with_room_to_halve(fine_->grid().edges()) : finer;
      if (!has_room(finer) || round >= most_rounds) {
        const bool at_limit =
            2.0 * count(finer) * panel_unknowns(problem_.model) > problem_.max_unknowns;
        best.failure = at_limit ? too_large(problem_.model, problem_.max_unknowns) : best.failure;
        best.failure.is_refusal = false;
        break;
      }
    }
    edges = std::move(finer);
  }
  best.edges = best.edges.empty() ? edges : best.edges;
  return best;
}

}  // namespace tiba::detail
