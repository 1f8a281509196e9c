#include "verdict/turning_points.hpp"

#include "numeric/text.hpp"
#include "system/singular_end.hpp"
#include "system/valleys.hpp"

namespace tiba::detail {
namespace {

/// A rate times a half-width, up to which a panel gives a mode's growth ten digits.
constexpr double resolved_rate = 5;

/// Rounding in the elimination may cap an amplification not far above this, and so hide its growth.
constexpr double saturated_amplification = 1e14;
/// A valley that still looks like a pole on a panel this share of the interval is one.
constexpr double pole_share = 1e-12;

// In e-folds.
/// Two effects this far apart differ by a factor of 1e-15, so that the smaller cannot show.
constexpr double negligible_gap = 35;
/// What passes through a deeper valley is too near underflow to keep its digits.
constexpr double deepest_followed = 500;
/// A valley this deep costs some eight digits, which a refusal may be blamed on.
constexpr double harmful_depth = 18;

/// How far above its bottom a valley must be resolved, for an amplification that it caused to have
/// shown. The probe reaches a narrow valley only weakly: by its width to the power of the order.
double needed_height(const Probed& probed, const ModePath& mode) {
  const double seen = probed.probe.amplification;
  if (seen > saturated_amplification) {
    return unbounded;
  }
  double fastest = 0;
  for (const ModePath::Sample& sample : mode.samples) {
    fastest = std::max(fastest, std::abs(sample.rate));
  }
  int order = 1;
  for (const Slot& slot : probed.iterate.layout().slots) {
    order = std::max(order, slot.order);
  }

  return negligible_gap + std::log(std::max(1.0, seen)) +
         order * std::log1p(fastest * probed.iterate.grid().length());
}

bool resolves(const Probed& probed, const ModePath::Sample& sample) {
  const Grid& grid = probed.iterate.grid();
  const Cell& cell = grid.cells[sample.cell];
  double rate = std::abs(sample.rate);
  for (const int end : {0, 1}) {
    if (sample.cell == grid.end_cell(end) && is_singular_end(probed.iterate.system, end)) {
      rate -= highest_end_power / std::abs(sample.at - (end == 0 ? cell.left : cell.right));
    }
  }
  return rate * cell.half_width() <= resolved_rate;
}

/// Marks the panels that miss the mode on the way up from each bottom, in one direction. The way
/// ends where the mode falls below that bottom again.
void mark_slopes(Excess& excess, const Probed& probed, const ModePath& mode, double height,
                 int step) {
  const auto& samples = mode.samples;
  double to_climb = 0;
  double climbed = 0;
  for (int i = step > 0 ? 0 : count(samples) - 1; i >= 0 && i < count(samples); i += step) {
    const bool is_reached = to_climb > 0 || samples[i].depth > 0;
    if (to_climb > 0) {
      const double climb = step > 0 ? samples[i].climb : -samples[i + 1].climb;
      climbed += climb;
      to_climb = climbed < 0 ? 0.0 : to_climb - climb;
    }
    if (samples[i].depth > 0) {
      climbed = to_climb > 0 ? climbed : 0.0;
      to_climb = std::max(to_climb, std::min(height, samples[i].depth + negligible_gap));
    }
    if (is_reached && !resolves(probed, samples[i])) {
      excess[samples[i].cell] = plain_miss;
    }
  }
}

Outcome valley_outcome(const FiniteProblem& problem, const Iterate& iterate,
                       const ModePath::Sample& bottom) {
  return outcome_of(problem, iterate, Status::inaccurate,
                    "there is a turning point near x = " + place(bottom.at) +
                        ", where a mode that has decayed by about e^" + brief(bottom.depth) +
                        " grows again, so the problem is singular or extremely ill-conditioned; "
                        "make it milder, use a symmetry, or give a condition at that point");
}

/// Through a pole nothing passes at all, so the solutions on its two sides are not tied together.
Finding find_pole(const Probed& probed, const std::vector<ModePath>& modes) {
  const Grid& grid = probed.iterate.grid();
  for (const ModePath& mode : modes) {
    for (const ModePath::Sample& sample : mode.samples) {
      if (!sample.is_pole) {
        continue;
      }
      const auto explain = [&probed, at = sample.at] {
        return outcome_of(probed.problem, probed.iterate, Status::inaccurate,
                          "the equation is singular near x = " + place(at) +
                              ", where a solution vanishes and may go on in many ways; solve on "
                              "each side, with a condition away from that point");
      };
      Excess excess(grid.cells.size());
      excess[sample.cell] =
          grid.cells[sample.cell].half_width() > pole_share * grid.length() ? plain_miss : 0;
      return Objection{SplitPanels{Tails(excess.size()), excess, true}, explain};
    }
  }
  return no_objection;
}

}  // namespace

Finding valleys_are_resolved(const Probed& probed) {
  if (!std::isfinite(probed.probe.amplification)) {
    return no_objection;
  }
  const std::vector<ModePath> modes = modes_with_valleys(probed.iterate.system);
  if (modes.empty()) {
    return no_objection;
  }
  if (Finding pole = probed.problem.model.linear ? find_pole(probed, modes) : no_objection) {
    return pole;
  }
  const ModePath::Sample bottom = deepest_valley(modes);
  const auto explain = [&probed, bottom] {
    return valley_outcome(probed.problem, probed.iterate, bottom);
  };
  Excess excess(probed.iterate.grid().cells.size());
  for (const ModePath& mode : modes) {
    const double height = needed_height(probed, mode);
    if (std::min(height, bottom.depth) > deepest_followed) {
      return Objection{NoRemedy{}, explain};
    }
    mark_slopes(excess, probed, mode, height, 1);
    mark_slopes(excess, probed, mode, height, -1);
  }
  if (!misses_anywhere(excess)) {
    return no_objection;
  }
  return Objection{
      SplitPanels{.tails = Tails(excess.size()), .excess = excess, .voids_estimate = true},
      explain};
}

std::optional<Outcome> refusal_for_valley(const FiniteProblem& problem, const Iterate& iterate) {
  const ModePath::Sample bottom = deepest_valley(modes_with_valleys(iterate.system));
  if (bottom.depth < harmful_depth) {
    return std::nullopt;
  }
  return valley_outcome(problem, iterate, bottom);
}

}  // namespace tiba::detail
