#include "step/newton.hpp"

namespace tiba::detail {
namespace {

// Steps, relative to the scales.
/// Below this, convergence is quadratic and the next step would be rounding. So a step that does
/// not contract is itself noise, once damping it to the share below has not helped.
constexpr double tiny_step = 1e-7;
constexpr double least_tiny_damping = 0.2;
/// A step this near rounding is not worth damping at all.
constexpr double rounding_step = 1e-12;
/// No step gets below some tens of roundings.
constexpr double least_target = 1e-14;
/// A longer step may land where the equations are flat, which the old factors would hide.
constexpr double short_step = 0.3;
/// The last step is taken unchecked, so it must be small enough to act linearly.
constexpr double largest_unchecked_step = 1e-3;
/// A node that falls on a jump moves the solution by about its weight, which is less than this.
constexpr double largest_corner_step = 1e-2;

// The contraction is the next step's size over this one's.
/// A step must win this share of the decrease that it would in a linear problem. A tiny one must
/// win more, so that noise does not pass by luck.
constexpr double least_gain = 0.25;
constexpr double least_tiny_gain = 0.5;
/// While each step gains this much, a new factorization would not pay.
constexpr double fast_contraction = 0.05;
/// The contraction predicts the error after the last step, to within this factor.
constexpr double contraction_margin = 10;
/// Beyond this, a trial point is far outside the region where the linearization holds.
constexpr double blow_up = 10;

/// Damping halves as a rule. It changes by this after a fault, a blow-up or a success.
constexpr double fast_damping_change = 4;
/// Deflation that changes a step by more than this must be let climb, or it could not leave.
constexpr double strong_deflation = 0.1;
/// Unknowns that have shrunk by this factor are on their way to zero.
constexpr double collapse = 1e-10;

/// A start from other panels converges in a few steps. If it does not, refining has lost it.
constexpr NewtonLimits refinement_limits{.max_steps = 15, .least_damping = 0.01};

struct Step {
  Vector dofs;
  Scales moves;
};

class Newton {
 public:
  Newton(FiniteProblem& problem, Iterate& iterate, const NewtonOptions& options)
      : problem_(problem),
        iterate_(iterate),
        options_(options),
        target_(std::max(options.target, least_target)) {}

  GridResult run() {
    if (!options_.is_evaluated && (result_.fault = iterate_.evaluate(problem_, &iterate_.dofs))) {
      return result_;
    }
    iterate_.noise = 0;
    iterate_.measure();
    const Scales first_scales = iterate_.scales;
    bool fresh = true;
    while (!result_.converged && result_.steps < options_.limits.max_steps) {
      if (fresh) {
        ++result_.steps;
        ++problem_.effort.iterations;
        iterate_.factor();
        find_step(step_);
      }
      if (!advance(fresh)) {
        break;
      }
      snap_to_zero(first_scales);
    }
    if (options_.confirms && result_.steps == 1 && last_step_ <= target_) {
      --problem_.effort.iterations;
    }
    settle_at_corner();
    return result_;
  }

 private:
  /// Equations that jump with the unknowns may have no exact solution on a grid, when a node falls
  /// on the jump. The last step then counts as an error, which refinement reduces.
  void settle_at_corner() {
    if (!result_.converged && last_step_ < largest_corner_step &&
        iterate_.layout().has_moving_corner && iterate_.system.continuation_factor == 1 &&
        options_.deflation == nullptr) {
      iterate_.noise = last_step_;
      result_.converged = !iterate_.evaluate(problem_, &iterate_.dofs);
    }
  }

  void find_step(Step& out) const {
    iterate_.solver->solve(iterate_.system, iterate_.system.residual, out.dofs);
    negate(out.dofs);
    out.moves = iterate_.moves_of(out.dofs);
  }

  void finish(const Step& last_step) {
    add_scaled(iterate_.dofs, 1, last_step.dofs);
    result_.converged = true;
  }

  /// Takes one step. `fresh` says whether the factors are those of the current dofs, before and
  /// after: while convergence is fast, the old ones serve.
  bool advance(bool& fresh) {
    // An unknown that is still zero takes its scale from its first step.
    const Scales own = iterate_.scales;
    const Scales& moves = step_.moves;
    double relative = all_finite(moves.data(), count(moves)) ? 0 : unbounded;
    double size = relative;
    for (int j = 0; j < count(own); ++j) {
      const bool is_zero = iterate_.sizes[j] == 0 && !iterate_.vanishes[j];
      relative = std::max(relative, is_zero && moves[j] > 0 ? 1.0 : moves[j] / own[j]);
      iterate_.scales[j] = moves[j] > 0 && is_zero ? moves[j] : std::max(own[j], moves[j]);
      size = std::max(size, moves[j] / iterate_.scales[j]);
    }
    last_step_ = relative;
    if (relative <= target_) {
      finish(step_);
      return true;
    }
    const double push =
        options_.deflation != nullptr ? (*options_.deflation)(iterate_, step_.dofs) : 1.0;
    for (double damping = std::min(1.0, fast_damping_change * damping_);
         std::isfinite(relative) && damping >= options_.limits.least_damping;) {
      trial_ = iterate_.dofs;
      add_scaled(trial_, damping * push, step_.dofs);
      if (iterate_.evaluate(problem_, &trial_)) {
        damping /= fast_damping_change;
        continue;
      }
      find_step(next_);
      const double contraction = iterate_.norm_of(next_.moves) / size;
      if (contraction <= 1 - damping * (relative < tiny_step ? least_tiny_gain : least_gain) ||
          (std::abs(push - 1) > strong_deflation && contraction < blow_up)) {
        accept(damping, contraction, fresh);
        return true;
      }
      if (!fresh ||
          (relative < tiny_step && (damping < least_tiny_damping || relative < rounding_step))) {
        return stall(relative, fresh);
      }
      damping /= contraction > blow_up ? fast_damping_change : 2;
    }
    iterate_.scales = own;
    return relative < tiny_step && stall(relative, fresh);
  }

  void accept(double damping, double contraction, bool& fresh) {
    damping_ = damping;
    iterate_.dofs.swap(trial_);
    iterate_.measure();
    const double remaining = iterate_.norm_of(next_.moves);
    const bool is_short = damping == 1 && last_step_ < short_step;
    const double left_after = remaining * std::min(1.0, contraction_margin * contraction);
    if (is_short && remaining <= largest_unchecked_step &&
        (left_after <= target_ || iterate_.may_stay_draft(iterate_.dofs, remaining))) {
      finish(next_);
    }
    fresh = !is_short || contraction > fast_contraction || options_.deflation != nullptr;
    step_.dofs.swap(next_.dofs);
    step_.moves = next_.moves;
  }

  /// A tiny step that does not contract even with fresh factors is rounding noise.
  bool stall(double relative, bool& fresh) {
    result_.converged = fresh;
    iterate_.noise = fresh ? relative : 0.0;
    fresh = true;
    return !iterate_.evaluate(problem_, &iterate_.dofs);
  }

  /// No step is ever small relative to a solution of zero, so that one is tried outright. A start
  /// that Ceres has already taken down to underflow has no scale, and would pass as converged.
  void snap_to_zero(const Scales& first_scales) {
    bool collapsed = !result_.converged;
    for (int j = 0; j < iterate_.layout().unknowns; ++j) {
      collapsed = collapsed && iterate_.scales[j] < collapse * first_scales[j];
    }
    const double size = largest(iterate_.sizes.data(), iterate_.layout().unknowns);
    if (!collapsed && !(size > 0 && size <= near_underflow)) {
      return;
    }
    trial_ = iterate_.dofs;
    std::fill_n(trial_.begin(), iterate_.grid().function_dofs(), 0.0);
    if (!iterate_.evaluate(problem_, &trial_) && largest(iterate_.system.residual) == 0) {
      iterate_.dofs.swap(trial_);
      result_.converged = true;
    } else {
      iterate_.evaluate(problem_, &iterate_.dofs);
    }
  }

  FiniteProblem& problem_;
  Iterate& iterate_;
  const NewtonOptions& options_;
  double target_;
  GridResult result_;
  Step step_;
  Step next_;
  Vector trial_;
  double damping_ = 1;
  double last_step_ = unbounded;  // relative to the scales
};

}  // namespace

GridResult newton(FiniteProblem& problem, Iterate& iterate, const NewtonOptions& options) {
  return Newton(problem, iterate, options).run();
}

GridSolver newton_solver(FiniteProblem& problem) {
  return [&problem](Iterate& iterate, double accuracy) {
    return newton(problem, iterate, {accuracy, refinement_limits});
  };
}

}  // namespace tiba::detail
