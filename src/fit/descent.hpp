// Ceres on the parameters of a fit.
#pragma once

#include <functional>

#include "fit/landscape.hpp"

namespace tiba::detail {

struct Descent {
  Trial best;
  std::size_t steps = 0;
  std::optional<Trial> last_failure{};  // since the last step but one that succeeded
};

/// Whether a descent may end at a trial.
using Goal = std::function<bool(const Trial&)>;

/// A swift descent damps each parameter by its effect on the misfit. A wary one damps all alike,
/// relative to their starts, and changes none by more than half in a step.
enum class Gait { swift, wary };

/// From a trial that has not failed. One that does only shortens the step.
Descent descend(const Landscape& landscape, const Goal& is_done, Trial start, int most_steps,
                Gait gait);

}  // namespace tiba::detail
