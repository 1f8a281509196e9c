#include <sstream>

#include "cases/frame.hpp"

namespace manufactured {

Trial run(Family family, std::uint64_t seed) {
  constexpr std::array trials{second_order_trial, any_order_trial, system_trial, integral_trial,
                              nonlinear_trial};
  Random random(seed * trials.size() + static_cast<std::size_t>(family));
  return trials.at(static_cast<std::size_t>(family))(random);
}

Tally run_many(Family family, std::uint64_t first_seed, int cases) {
  Tally tally{.cases = cases, .failures = {}};
  std::ostringstream failures;
  for (std::uint64_t seed = first_seed; seed < first_seed + cases; ++seed) {
    const Trial trial = run(family, seed);
    const bool wrongly_refused = trial.well_conditioned && !trial.solved();
    tally.broken += trial.breaks_promise() ? 1 : 0;
    tally.refused += trial.solved() ? 0 : 1;
    tally.well_conditioned += trial.well_conditioned ? 1 : 0;
    tally.well_conditioned_refused += wrongly_refused ? 1 : 0;
    tally.worst_ratio = std::max(tally.worst_ratio, trial.error / trial.tolerance);
    if (trial.breaks_promise() || wrongly_refused) {
      failures << "seed " << seed << ", tolerance " << trial.tolerance << ", error " << trial.error
               << ": " << trial.report << '\n';
    }
  }
  tally.failures = failures.str();
  return tally;
}

}  // namespace manufactured
