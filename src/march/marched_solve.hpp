// Initial value problems. A march gives the start, and the whole interval gives the verdict, since
// errors grow along it.
#pragma once

#include "march/initial_values.hpp"
#include "verdict/outcome.hpp"

namespace tiba::detail {

struct Marched {
  Outcome outcome;  // without a message if the march has no reason to give
  /// What is still worth trying on the whole interval at once.
  enum class Next { nothing, one_solve, everything } next = Next::everything;
};

/// `start` is a guess for the first panel.
Marched solve_by_marching(FiniteProblem& problem, const InitialValues& initial,
                          const Profile& start);

}  // namespace tiba::detail
