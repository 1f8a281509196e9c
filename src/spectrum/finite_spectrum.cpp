#include "spectrum/finite_spectrum.hpp"

#include "pencil/natural_size.hpp"
#include "pencil/pencil.hpp"
#include "pencil/refused.hpp"
#include "spectrum/data_edges.hpp"
#include "spectrum/leftmost_modes.hpp"
#include "system/rates.hpp"

namespace tiba::detail {
namespace {

/// Whether only integrals are left of one equation at the shift. Its eigenvalues then tend there.
bool is_of_first_kind(const FiniteProblem& problem, Complex shift) {
  const Layout& layout = problem.layout;
  if (!layout.has_integrals || layout.states > 0 || shift.imag() != 0 ||
      (layout.unknowns > 1 && !layout.is_complex_scalar())) {
    return false;
  }
  System system(Grid(layout, problem.first_edges));
  evaluate_at_eigenvalue(problem, system, shift.real());
  for (int p = 0; p < system.grid.cell_count(); ++p) {
    if (is_solvable_in(system, p)) {
      return false;
    }
  }
  return true;
}

}  // namespace

Listing modes_on(const Model& model, Interval domain, const Vector& stages, const Search& wanted,
                 Effort& effort) {
  Model copy = model;
  FiniteProblem problem(copy, domain, effort, true, stages);
  try {
    require_first_panels_fit(problem);
    const double unit = natural_eigenvalue(problem);

    problem.first_edges = edges_for_data(problem, unit);
    require_first_panels_fit(problem);
    if (wanted.from_left) {
      return leftmost_modes(problem, wanted, unit);
    }
    Listing listing = nearest_modes(problem, wanted, unit);
    // Asked only now, since a kernel of finite rank has an eigenvalue at the shift itself.
    if (listing.modes.empty() && listing.ending.status == Status::inaccurate &&
        !listing.ending.is_refusal && is_of_first_kind(problem, wanted.shift)) {
      listing.ending = piling_up();
    }
    return listing;
  } catch (const Refused& refused) {
    return {{}, broken_off(refused)};
  }
}

}  // namespace tiba::detail
