// Where unknown ends are put before they are known.
#pragma once

#include "numeric/basics.hpp"
#include "tiba/detail/model.hpp"

namespace tiba::detail {

inline bool has_unknown_end(const Model& model) {
  return !model.unknown_ends[0].empty() || !model.unknown_ends[1].empty();
}

/// The model on a given interval: each point that is an unknown end lies at that end, and no
/// breakpoint lies beyond it. Throws std::invalid_argument for a point that is another parameter.
Model placed_on(Model model, Interval interval);

/// The numbers at which the problem names a value, a limit or a source, and which must be inside.
Vector fixed_points(const Model& model);

bool has_guessed_end(const Model& model);

/// The intervals to start from, in turn. The first has the ends that were guessed, and the others
/// are ever longer and shorter. Throws std::invalid_argument if the guess turns the interval over.
std::vector<Interval> starting_intervals(const Model& model);

}  // namespace tiba::detail
