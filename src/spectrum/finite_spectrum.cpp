#include "spectrum/finite_spectrum.hpp"

#include "pencil/natural_size.hpp"
#include "pencil/refused.hpp"
#include "spectrum/data_edges.hpp"
#include "spectrum/leftmost_modes.hpp"

namespace tiba::detail {

Listing modes_on(const Model& model, Interval domain, const Vector& stages, const Search& wanted,
                 Effort& effort) {
  Model copy = model;
  FiniteProblem problem(copy, domain, effort, true, stages);
  try {
    require_first_panels_fit(problem);
    const double unit = natural_eigenvalue(problem);

    problem.first_edges = edges_for_data(problem, unit);
    require_first_panels_fit(problem);
    return wanted.from_left ? leftmost_modes(problem, wanted, unit)
                            : nearest_modes(problem, wanted, unit);
  } catch (const Refused& refused) {
    return {{}, broken_off(refused)};
  }
}

}  // namespace tiba::detail
