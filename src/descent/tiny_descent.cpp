#include "descent/tiny_descent.hpp"

#include "numeric/tiny_solver.hpp"

namespace tiba::detail {
namespace {

struct Descent {
  static bool try_step(void* context, const double* changes, double* residuals) {
    auto& [system, monitor, last_cost] = *static_cast<Descent*>(context);
    system.move_to(changes);
    if (!system.write_residuals({0, system.size()}, residuals)) {
      std::fill_n(residuals, system.size(), unbounded);
    }
    const double cost = dot(residuals, residuals, system.size());
    if (std::abs(cost - last_cost) <= least_progress * last_cost) {
      return false;
    }
    return cost < last_cost ? monitor.accept(system.dofs(), std::sqrt(cost / last_cost))
                            : monitor.reject();
  }

  static void linearize(void* context, double* residuals, double* jacobian) {
    auto& [system, monitor, last_cost] = *static_cast<Descent*>(context);
    system.write_residuals({0, system.size()}, residuals);
    system.write_dense_jacobian(jacobian);
    last_cost = dot(residuals, residuals, system.size());
  }

  ScaledSystem& system;
  Monitor& monitor;
  double last_cost = 0;
};

}  // namespace

void descend_with_tiny_solver(ScaledSystem& system, Monitor& monitor, int max_steps) {
  Descent descent{system, monitor};
  run_tiny_solver({system.size(), max_steps, monitor.first_radius(), &descent, Descent::try_step,
                   Descent::linearize});
}

}  // namespace tiba::detail
