#include "polish/polish.hpp"

#include "adapt/edges.hpp"
#include "numeric/text.hpp"
#include "pencil/refused.hpp"
#include "polish/mode_sensitivities.hpp"
#include "polish/mode_tails.hpp"
#include "step/size_limits.hpp"
#include "verdict/checklist.hpp"

namespace tiba::detail {
namespace {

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
/// spare, since it may be no mode at all. Tighter targets that need as many again have met noise.
/// The second figure has room to grade two ends.
constexpr double free_growth = 4;
constexpr double free_panels = 400;
constexpr double uneven_cut = 0.1;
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

Ending unconfirmed(Complex value, const PairErrors& errors, bool has_singularity) {
  const char* cause = "finer panels do not settle it, so name any singular point with breakpoints";
  if (errors.value_by_rounding > errors.value_by_panels) {
    cause = "rounding moves it that much, so remove any strong convection by a change of variable";
  } else if (has_singularity) {
    cause =
        "beside a singular point it converges too slowly for double precision, like a logarithm or "
        "a small power, so move that point to x = 0, divide its factor out of the unknown";
  }
  return {Status::inaccurate, "the next eigenvalue, near " + value_text(value) +
                                  ", may be off by " + brief(errors.of_value()) + " of its size; " +
                                  cause + ", or loosen the tolerance"};
}

/// Each panel in two. Across a pole such as 1 / x, an eigenvalue depends on the ratio of the panels
/// on its two sides, which equal halves would never change.
Vector confirming_edges(const Grid& grid, bool may_have_pole) {
  Vector edges = halved_edges(grid);
  for (int p = 1; may_have_pole && p + 1 < grid.cell_count(); ++p) {
    edges[2 * p + 1] = grid.cells[p].point(uneven_cut);
  }
  return edges;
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
         (panels <= panel_budget_ || (!is_budget_firm_ && problem_.spare_work() > 0));
}

std::pair<Polished, double> Polisher::confirm(const Lane& lane, const ModeTraits& traits,
                                              const LaneSolution& coarse, bool has_singularity) {
  const double tolerance = problem_.tolerance;
  Pencil& fine = pencil_on(confirming_edges(coarse.pencil->grid(),
                                            has_singularity || !problem_.features.corners.empty()),
                           fine_);
  Halving halving = solve_on_halved_panels(fine, lane, coarse);
  if (halving.fine.pairs.empty()) {
    return {strayed_from(lane), unbounded};
  }
  std::vector<PairErrors> errors = errors_of(lane, traits, halving, nullptr, tolerance);
  if (has_singularity && may_converge_slowly(errors, tolerance)) {
    Pencil finest(problem_, confirming_edges(fine.grid(), true), scales_);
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
      polished.failure = unconfirmed(halving.fine.pairs[k].value, errors[k], has_singularity);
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
  is_budget_firm_ = false;
  ModeTargets targets = targets_for(mode_accuracy(problem_.tolerance));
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
      if (!std::exchange(is_budget_firm_, true)) {
        panel_budget_ = free_growth * count(edges) + free_panels;
      }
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
  if (problem_.model.wants_sensitivities) {
    add_sensitivities(problem_, scales_, lane, best.edges, best.modes);
  }
  return best;
}

}  // namespace tiba::detail
