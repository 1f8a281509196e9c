#include "spectrum/activity.hpp"

#include <numbers>

#include "pencil/pencil.hpp"
#include "system/rates.hpp"

namespace tiba::detail {

Activity activity_at(FiniteProblem& problem, std::complex<double> eigenvalue) {
  Pencil pencil(problem, problem.first_edges, Scales(problem.layout.unknowns, 1.0));
  pencil.evaluate(eigenvalue, std::abs(eigenvalue) + near_underflow);
  Activity activity;
  for (int p = 0; p < pencil.grid().cell_count(); ++p) {
    const double width = 2 * pencil.grid().cells[p].half_width() / nodes_for_rates.size();
    for (const int node : nodes_for_rates) {
      const Rates rates = local_rates(pencil.system(), p, node, 0);
      activity.half_waves += rates.oscillating * width / std::numbers::pi;
      activity.e_folds += std::max(rates.growing, rates.decaying) * width;
    }
  }
  return activity;
}

}  // namespace tiba::detail
