#include "spectrum/finite_spectrum.hpp"

#include "pencil/natural_size.hpp"
#include "pencil/refused.hpp"
#include "spectrum/nearest_modes.hpp"
#include "spectrum/outermost_modes.hpp"

namespace tiba::detail {

namespace {

/// From far to one side of a complex spectrum, the nearest eigenvalues are among those of its
/// flank.
Listing nearest_or_outermost(FiniteProblem& problem, const Search& wanted, double unit) {
  Listing listing = nearest_modes(problem, wanted, unit);
  for (const Flank flank : {Flank::left, Flank::right}) {
    if (listing.ending.is_cluster && wanted.resolve == Resolve::persist &&
        problem.spare_work() > 0) {
      Listing other = outermost_modes(problem, wanted, unit, flank);
      if (other.modes.size() > listing.modes.size()) {
        other.ending = count(other.modes) < wanted.count ? listing.ending : other.ending;
        listing = std::move(other);
      }
    }
  }
  return listing;
}

}  // namespace

Listing modes_on(const Model& model, Interval domain, const Vector& stages, const Search& wanted,
                 Effort& effort) {
  Model copy = model;
  FiniteProblem problem(copy, domain, effort, true, stages);
  try {
    require_first_panels_fit(problem);
    const double unit = natural_eigenvalue(problem);
    return wanted.from_left ? outermost_modes(problem, wanted, unit, Flank::left)
                            : nearest_or_outermost(problem, wanted, unit);
  } catch (const Refused& refused) {
    return {{}, {refused.status, refused.message, true}};
  }
}

}  // namespace tiba::detail
