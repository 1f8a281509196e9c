#include "descent/tiny_descent.hpp"

#include "numeric/tiny_solver.hpp"

namespace tiba::detail {
namespace {

struct Descent {
  static bool try_step(void* context, const double* changes, double* residuals) {
    auto& [system, monitor, least_cost, is_at_least] = *static_cast<Descent*>(context);
    system.move_to(changes);
    if (!system.write_residuals({0, system.size()}, residuals)) {
      std::fill_n(residuals, system.size(), unbounded);
    }
    const double cost = dot(residuals, residuals, system.size());
    if (std::abs(cost - least_cost) <= least_progress * least_cost) {
      return false;
    }
    is_at_least = cost < least_cost;
    return is_at_least
               ? monitor.accept(system.dofs(), std::sqrt(cost / std::exchange(least_cost, cost)))
               : monitor.reject();
  }

  /// TinySolver also takes a step uphill, where rounding has made its model predict one.
  static bool linearize(void* context, double* residuals, double* jacobian) {
    auto& [system, monitor, least_cost, is_at_least] = *static_cast<Descent*>(context);
    if (is_at_least) {
      system.write_residuals({0, system.size()}, residuals);
      system.write_dense_jacobian(jacobian);
      least_cost = dot(residuals, residuals, system.size());
    }
    return is_at_least;
  }

  ScaledSystem& system;
  Monitor& monitor;
  double least_cost = 0;
  bool is_at_least = true;
};

}  // namespace

void descend_with_tiny_solver(ScaledSystem& system, Monitor& monitor, int max_steps) {
  Descent descent{system, monitor};
  run_tiny_solver({system.size(), max_steps, monitor.first_radius(), &descent, Descent::try_step,
                   Descent::linearize});
}

}  // namespace tiba::detail
