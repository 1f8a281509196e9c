// Everything that must hold before an answer is called `solved`.
//
// A candidate comes from a solve that converged to finite values. It must then pass each list that
// applies to it, in order. To add a check, write a function from the list's evidence to a Finding,
// and name it here. Each list says which remedies its solver has; any other objection is final.
//
// The sensitivities of a solved candidate are judged one by one, and never cost it its verdict.
// Each must meet no obstacle of verdict/differentiability.hpp, and then the tolerance, by the
// estimate of verdict/sensitivity_estimate.hpp.
//
// The members of a null space are not candidates. They share the verdict of verdict/singular.hpp.
#pragma once

#include <array>

#include "verdict/branches.hpp"
#include "verdict/comparison.hpp"
#include "verdict/conditioning.hpp"
#include "verdict/end_conditions.hpp"
#include "verdict/estimate.hpp"
#include "verdict/far_drift.hpp"
#include "verdict/far_modes.hpp"
#include "verdict/flux_jumps.hpp"
#include "verdict/inner_layers.hpp"
#include "verdict/modes.hpp"
#include "verdict/moving_features.hpp"
#include "verdict/pinches.hpp"
#include "verdict/point_sources.hpp"
#include "verdict/settling.hpp"
#include "verdict/smooth_crossings.hpp"
#include "verdict/solvability.hpp"
#include "verdict/spikes.hpp"
#include "verdict/turning_points.hpp"

namespace tiba::detail {

/// On the first panels of a linear problem. No remedy.
inline constexpr auto equation_checks = std::to_array<Check<Linearization>>({
    highest_derivatives_are_determined,
});

/// On panels that resolve the solution, unless take_probe finds the probe needless.
/// Remedies: SplitPanels, TightenTargets, ResolveNullSpace.
inline constexpr auto conditioning_checks = std::to_array<Check<Probed>>({
    response_is_finite,
    response_is_resolved,                  // lapses where no panel can be split
    conditions_do_not_seed_hidden_growth,  // so does this
    undamped_waves_are_resolved,           // and this
    valleys_are_resolved,
    problem_is_regular,  // lapses if no null space is found, time after time
});
static_assert(conditioning_checks.back() == &problem_is_regular,
              "its remedy replaces the panels, so no check may read the probe after it");

/// After solving again on panels half as wide. Remedies: SplitPanels, TightenTargets.
inline constexpr auto accuracy_checks = std::to_array<Check<Confirmation>>({
    end_conditions_pick_a_solution,  // first, since it knows the cause best
    pinches_are_resolved,            // lapses where no panel can be split
    estimate_meets_tolerance,
    moving_features_are_resolved,       // lapses where no panel can be split
    conditions_are_met_without_spikes,  // to at least five digits
    fluxes_are_continuous,              // except at the cuts
    impulses_have_a_meaning,
    solution_keeps_to_one_branch,  // not with integral terms
    folds_are_resolved,            // nor this; lapses where no panel can be split
    inner_layers_exist,            // the same
    crossings_are_smooth,          // nonlinear problems only, and not with integral terms
});

/// For an infinite interval, on a truncation that has passed all of the above.
/// Remedy: LengthenInterval.
inline constexpr auto truncation_checks = std::to_array<Check<Lengthened>>({
    solution_has_stopped_changing,
    far_conditions_single_out_one_solution,  // linear problems only
    far_conditions_have_modes_to_fix,        // the same, and not with integral terms
    conditioning_has_settled,                // linear problems only
    equations_hold_far_out,                  // those without integral terms
    integrals_have_no_tails,
    slow_modes_have_acted,
    growing_modes_have_shown,
});

/// For the paper's grid, beside the answer on panels. No remedy, but a free grid is doubled.
inline constexpr auto uniform_grid_checks = std::to_array<Check<Comparison>>({
    panels_solve_the_problem,  // or else their verdict is the grid's
    gmres_has_converged,       // or else the panels confirm its answer all the same
    grid_has_a_solution,
    grid_agrees_with_panels,  // waived if the user fixed the grid and gave no tolerance
});

/// For an eigenvalue, after solving again on panels half as wide. The list ends before one that
/// never passes. Remedies: SharpenEstimates, TightenTargets.
inline constexpr auto eigenvalue_checks = std::to_array<Check<EigenvalueCandidate>>({
    eigenvalue_is_the_one_expected,
    eigenvalue_is_confirmed,
});

/// For its mode. No remedy. A mode whose own estimate misses the tolerance is `inaccurate`, but
/// stays in the list.
inline constexpr auto mode_checks = std::to_array<Check<ModeCandidate>>({
    mode_has_continuous_fluxes,
    impulses_of_mode_have_a_meaning,
});

/// For an eigenpair of an infinite interval whose modes cannot be counted by their zeros, once it
/// has passed those on a truncation. After any objection the interval is lengthened, and the list
/// ends before a pair that never passes.
inline constexpr auto bound_state_checks = std::to_array<Check<BoundStateCandidate>>({
    eigenvalue_has_stopped_changing,
    mode_has_faded,
});

}  // namespace tiba::detail
