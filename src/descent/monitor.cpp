#include "descent/monitor.hpp"

namespace tiba::detail {
namespace {

/// The first radius, times the residual.
constexpr double bold_radius = 1e8;
constexpr double cautious_radius = 100;

/// Steps that gain this much on the residual converge as Newton's do.
constexpr double fast_contraction = 0.1;

/// So many bold steps that gain less than this on the residual are creeping too.
constexpr int patient_steps = 6;
constexpr double least_gain = 2;
/// Ceres keeps its scaling and widens its radius slowly. So it starts afresh once an unknown has
/// grown or shrunk by this factor, or the residual has fallen by that one under cautious damping.
constexpr double stale_scale = 100;
constexpr double stale_damping = 30;

}  // namespace

Monitor::Monitor(Effort& effort, Iterate& iterate, double first_residual,
                 const DescentOptions& options)
    : residual(first_residual),
      effort_(effort),
      iterate_(iterate),
      options_(options),
      first_residual_(first_residual),
      earlier_residual_(first_residual),
      accepted_(iterate.dofs) {}

double Monitor::first_radius() const {
  const double radius = options_.stride == Stride::bold ? bold_radius : cautious_radius;
  return std::clamp(radius / std::min(1.0, first_residual_), 1.0, widest_radius);
}

bool Monitor::accept(const Vector& dofs, double contraction) {
  residual *= contraction;
  step_.swap(accepted_);
  accepted_ = dofs;
  add_scaled(step_, -1, accepted_);
  halt = reason_to_halt(contraction);
  return count_step() && halt == Halt::none;
}

bool Monitor::reject() {
  halt = steps == 0 && options_.ends_at_bad_start ? Halt::bad_start : halt;
  return count_step() && halt == Halt::none;
}

bool Monitor::count_step() {
  ++steps;
  ++effort_.iterations;
  ++effort_.ceres_iterations;
  return steps % patient_steps != 0 || options_.stride != Stride::bold ||
         !(std::exchange(earlier_residual_, residual) < least_gain * residual);
}

/// The next step would be shorter than the last as the residual is lower.
Halt Monitor::reason_to_halt(double contraction) {
  const Scales sizes = magnitudes(iterate_.grid(), accepted_);
  for (int j = 0; j < count(sizes); ++j) {
    const double growth = sizes[j] / iterate_.scales[j];
    if (growth > stale_scale ||
        (growth * stale_scale < 1 && sizes[j] > 0 && !iterate_.vanishes[j])) {
      return Halt::stale;
    }
  }
  const bool is_fast = options_.stride == Stride::bold && contraction < fast_contraction;
  const double error =
      is_fast || residual <= options_.target ? iterate_.norm(step_) * contraction : unbounded;
  if (residual <= rounding_residual || std::max(residual, error) <= options_.target ||
      (is_fast && iterate_.may_stay_draft(accepted_, error))) {
    return Halt::converged;
  }
  return options_.stride == Stride::cautious && residual * stale_damping < first_residual_
             ? Halt::stale
             : Halt::none;
}

}  // namespace tiba::detail
