#include "solve/correct.hpp"

namespace tiba::detail {
namespace {

/// Whether the ratios between the scales have moved too far for the old pivots.
bool scales_drifted(const Scales& before, const Scales& after) {
  for (int j = 1; j < count(before); ++j) {
    const double drift = (after[j] / after[0]) / (before[j] / before[0]);
    if (drift > 1e3 || drift < 1e-3) {
      return true;
    }
  }
  return false;
}

void negate(Vector& values) {
  std::transform(values.begin(), values.end(), values.begin(), std::negate{});
}

class Newton {
 public:
  Newton(Job& job, Iterate& iterate, const NewtonOptions& options)
      : job_(job), iterate_(iterate), options_(options) {}

  Correction run() {
    if ((result_.fault = iterate_.evaluate(job_, &iterate_.dofs))) {
      return result_;
    }
    iterate_.noise = 0;
    iterate_.measure();
    const Scales first_scales = iterate_.scales;
    bool fresh = true;
    while (!result_.converged && result_.steps < options_.max_steps) {
      if (fresh) {
        ++result_.steps;
        ++job_.tally.iterations;
        iterate_.factor();
        correction(step_);
      }
      if (!advance(fresh)) {
        break;
      }
      snap_to_zero(first_scales);
    }
    settle_at_corner();
    return result_;
  }

 private:
  /// Equations that jump with the unknowns may have no exact solution on a grid, when a node falls
  /// on the jump. The last step then counts as an error, which refinement reduces.
  void settle_at_corner() {
    if (!result_.converged && last_step_ < 1e-2 && iterate_.layout().has_moving_corner &&
        iterate_.system.stiffening == 1 && options_.deflation == nullptr) {
      iterate_.noise = last_step_;
      result_.converged = !iterate_.evaluate(job_, &iterate_.dofs);
    }
  }

  void correction(Vector& out) const {
    iterate_.solver->solve(iterate_.system, iterate_.system.residual, out);
    negate(out);
  }

  void finish(const Vector& last_step) {
    add_scaled(iterate_.dofs, 1, last_step);
    result_.converged = true;
  }

  /// Takes one step. `fresh` says whether the factors are those of the current dofs, before and
  /// after: while convergence is fast, the old ones serve.
  bool advance(bool& fresh) {
    // An unknown that is still zero takes its scale from its first step.
    const Scales own = iterate_.scales;
    const Scales moves = magnitudes(iterate_.grid(), step_);
    double relative = all_finite(step_) ? 0 : unbounded;
    double size = relative;
    for (int j = 0; j < count(own); ++j) {
      const bool is_zero = iterate_.sizes[j] == 0 && !iterate_.vanishes[j];
      relative = std::max(relative, is_zero && moves[j] > 0 ? 1.0 : moves[j] / own[j]);
      iterate_.scales[j] = moves[j] > 0 && is_zero ? moves[j] : std::max(own[j], moves[j]);
      size = std::max(size, moves[j] / iterate_.scales[j]);
    }
    last_step_ = relative;
    if (relative <= options_.target) {
      finish(step_);
      return true;
    }
    const double push =
        options_.deflation != nullptr ? (*options_.deflation)(iterate_, step_) : 1.0;
    for (double damping = std::min(1.0, 4 * damping_);
         std::isfinite(relative) && damping >= options_.least_damping;) {
      trial_ = iterate_.dofs;
      add_scaled(trial_, damping * push, step_);
      if (iterate_.evaluate(job_, &trial_)) {
        damping /= 4;
        continue;
      }
      correction(next_);
      const double contraction = iterate_.norm(next_) / size;
      if (contraction <= 1 - damping / (relative < 1e-7 ? 2 : 4) ||
          (std::abs(push - 1) > 0.1 && contraction < 10)) {
        accept(damping, contraction, fresh);
        return true;
      }
      if (!fresh || (relative < 1e-7 && (damping < 0.2 || relative < 1e-12))) {
        return stall(relative, fresh);
      }
      damping /= contraction > 10 ? 4 : 2;
    }
    iterate_.scales = own;
    return relative < 1e-7 && stall(relative, fresh);
  }

  void accept(double damping, double contraction, bool& fresh) {
    damping_ = damping;
    iterate_.dofs.swap(trial_);
    iterate_.measure();
    const double remaining = iterate_.norm(next_);
    // A long step may land where the equations are flat, which the old factors would hide.
    const bool short_step = damping == 1 && last_step_ < 0.3;
    if (short_step && remaining * std::min(1.0, 10 * contraction) <= options_.target &&
        remaining <= 1e-3) {
      finish(next_);
    }
    fresh = !short_step || contraction > 0.01 || options_.deflation != nullptr;
    step_.swap(next_);
  }

  /// A tiny step that does not contract even with fresh factors is rounding noise.
  bool stall(double relative, bool& fresh) {
    result_.converged = fresh;
    iterate_.noise = fresh ? relative : 0.0;
    fresh = true;
    return !iterate_.evaluate(job_, &iterate_.dofs);
  }

  /// No step is ever small relative to a solution of zero, so that one is tried outright.
  void snap_to_zero(const Scales& first_scales) {
    bool collapsed = !result_.converged;
    for (int j = 0; j < iterate_.layout().unknowns; ++j) {
      collapsed = collapsed && iterate_.scales[j] < 1e-10 * first_scales[j];
    }
    if (!collapsed) {
      return;
    }
    trial_ = iterate_.dofs;
    std::fill_n(trial_.begin(), iterate_.grid().function_dofs(), 0.0);
    if (!iterate_.evaluate(job_, &trial_) && largest(iterate_.system.residual) == 0) {
      iterate_.dofs.swap(trial_);
      result_.converged = true;
    } else {
      iterate_.evaluate(job_, &iterate_.dofs);
    }
  }

  Job& job_;
  Iterate& iterate_;
  const NewtonOptions& options_;
  Correction result_;
  Vector step_;
  Vector next_;
  Vector trial_;
  double damping_ = 1;
  double last_step_ = unbounded;  // relative to the scales
};

}  // namespace

Correction solve_linear(Job& job, Iterate& iterate, bool polish) {
  System& system = iterate.system;
  if (const Fault fault = iterate.evaluate(job, nullptr)) {
    return {.fault = fault};
  }
  // On a tiny panel, rounding that the values do not show would spoil the slopes.
  polish = polish || std::any_of(system.grid.cells.begin(), system.grid.cells.end(),
                                 [&system](const Cell& cell) {
                                   return cell.half_width() < 1e-8 * system.grid.length();
                                 });
  for (int pass = 0; pass < 3; ++pass) {
    const Scales assumed = iterate.scales;
    iterate.factor();
    iterate.solver->solve(system, system.residual, iterate.dofs);
    negate(iterate.dofs);
    if (polish) {
      Vector defect;
      system.apply(iterate.dofs, defect);
      add_scaled(defect, 1, system.residual);
      add_scaled(iterate.dofs, -1, iterate.solve(defect));
    }
    iterate.measure();
    if (!scales_drifted(assumed, iterate.scales)) {
      break;
    }
    for (Cell& cell : system.grid.cells) {
      cell.factored = false;
    }
  }
  return {.converged = all_finite(iterate.dofs)};
}

Correction newton(Job& job, Iterate& iterate, const NewtonOptions& options) {
  return Newton(job, iterate, options).run();
}

}  // namespace tiba::detail
