#include "verdict/conditioning.hpp"

#include "system/crossings.hpp"
#include "system/rates.hpp"
#include "system/singular_end.hpp"
#include "verdict/refusals.hpp"
#include "verdict/singular.hpp"
#include "verdict/spikes.hpp"
#include "verdict/turning_points.hpp"

namespace tiba::detail {
namespace {

/// Two digits of the response show any mode that matters. A smooth probe excites the rapid modes
/// of an integral only weakly, so those need four.
constexpr double response_accuracy = 1e-2;
constexpr double integral_response_accuracy = 1e-4;
/// Those digits count from the scales, but rounding leaves a huge response no more than this.
constexpr double response_rounding = 1e-14;
/// Wide panels can make a problem look singular, so it is refined this often before that is
/// believed.
constexpr int doubted_singular_probes = 6;
/// At a singular end the probe may have no bounded solution, so it is followed no closer than this
/// share of the interval.
constexpr double closest_to_singular_end = 1e-3;
/// A rate times a half-width, beyond which a panel gives a mode far less than its true growth.
constexpr double hidden_rate = 8;
/// The same for a wave, beyond which not even the halved panels would show its resonance.
constexpr double hidden_wave = 12;
/// A wave that fades by more e-folds than this across a half-width cannot build up.
constexpr double ringing_damping = 0.25;
/// No two are much more than a quarter of a panel apart.
constexpr std::array wave_nodes{0, 5, 7, 10, panel_nodes - 1};

/// Each singular equation of a chain multiplies the response by about 1e16, so in a longer one an
/// overflow may be no mere growth.
constexpr int most_equations_that_only_grow = 8;

Excess unresolved_response(const Iterate& iterate, const Tails& tails, double amplification) {
  const Grid& grid = iterate.grid();
  const double accuracy =
      iterate.layout().has_integrals ? integral_response_accuracy : response_accuracy;
  const double target =
      std::max(accuracy * std::min(1.0, amplification), response_rounding * amplification);
  Excess excess(tails.size());
  for (int p = 0; p < grid.cell_count(); ++p) {
    // At a singular end the probe may have no solution, but it goes wrong only in the last panel.
    const double share = 2 * grid.cells[p].half_width() / grid.length();
    const double weight = p == 0 || p + 1 == grid.cell_count() ? share : std::sqrt(share);
    if (!tails[p].is_noise) {
      excess[p] = std::max(0.0, weight * tails[p].error / target);
    }
  }
  for (const int end : {0, 1}) {
    const int p = grid.end_cell(end);
    if (excess[p] > 1 && grid.cells[p].half_width() < closest_to_singular_end * grid.length() &&
        is_singular_end(iterate.system, end)) {
      excess[p] = 0;
    }
  }
  // At a singular crossing it has none.
  for (const double at : misses_anywhere(excess) ? singular_crossings(iterate.system) : Vector{}) {
    excess[grid.locate(at)] = 0;
  }
  return excess;
}

/// Whether a mode grows away from an end faster than the last panel can follow, and it is not
/// plain that a mode which decays from there takes up the conditions instead.
bool hides_growth_from(const System& system, int end) {
  const int p = system.grid.end_cell(end);
  const double unit = hidden_rate / system.grid.cells[p].half_width();
  const Rates rates = local_rates(system, p, panel_nodes / 2, unit);
  return (end == 0 ? rates.growing : rates.decaying) > unit &&
         (system.layout().states > 2 || (end == 0 ? rates.decaying : rates.growing) < unit) &&
         !is_singular_end(system, end);
}

}  // namespace

Finding response_is_finite(const Probed& probed) {
  // Rounding has nothing to act on in a solution of zero.
  if (std::isfinite(probed.probe.amplification) ||
      (largest(probed.iterate.dofs) == 0 &&
       probed.iterate.layout().unknowns <= most_equations_that_only_grow)) {
    return no_objection;
  }
  return refusal(refusal_for_valley(probed.problem, probed.iterate)
                     .value_or(failed_solve_outcome(probed.problem, probed.iterate)));
}

Finding response_is_resolved(const Probed& probed) {
  const Probe& probe = probed.probe;
  if (!std::isfinite(probe.amplification) ||
      (probe.looks_singular && probed.singular_probes > doubted_singular_probes)) {
    return no_objection;
  }
  Tails tails = tails_of(probed.iterate.grid(), probe.response, probe.scales);
  Excess excess = unresolved_response(probed.iterate, tails, probe.amplification);
  return split_if_missed({std::move(tails), excess});
}

Finding conditions_do_not_seed_hidden_growth(const Probed& probed) {
  const Iterate& iterate = probed.iterate;
  const Probe& probe = probed.probe;
  Excess excess(iterate.grid().cells.size());
  for (const int end : {0, 1}) {
    if (std::isfinite(probe.amplification) && hides_growth_from(iterate.system, end)) {
      const int p = iterate.grid().end_cell(end);
      const Excess spikes =
          condition_excess(iterate, probe.response, probe.scales, response_accuracy);
      excess[p] = spikes.empty() ? 0.0 : spikes[p];
    }
  }
  return split_marked(excess, false);
}

Finding undamped_waves_are_resolved(const Probed& probed) {
  const System& system = probed.iterate.system;
  Excess excess(system.grid.cells.size());
  for (int p = 0; p < count(excess) && system.layout().states > 1; ++p) {
    const double half = system.grid.cells[p].half_width();
    const auto rings = [&](int node) {
      const Rates rates = local_rates(system, p, node, hidden_wave / half);
      return rates.oscillating * half > hidden_wave && rates.damping * half < ringing_damping;
    };
    excess[p] = std::any_of(wave_nodes.begin(), wave_nodes.end(), rings) ? plain_miss : 0;
  }
  return split_marked(excess, false, {.decay = 1});
}

Finding problem_is_regular(const Probed& probed) {
  if (!probed.probe.looks_singular) {
    return no_objection;
  }
  if (!probed.problem.model.linear) {
    return refusal(singular_linearization(probed.problem, probed.iterate));
  }
  return Objection{.remedy = ResolveNullSpace{}, .lapses = true};
}

}  // namespace tiba::detail
