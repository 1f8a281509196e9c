// How fast the solutions of an eigenproblem change at some eigenvalue, without solving it.
#pragma once

#include <array>
#include <complex>

#include "step/finite_problem.hpp"

namespace tiba::detail {

/// The nodes of a panel at which its rates are sampled: spread evenly, and clear of a singular end.
inline constexpr std::array nodes_for_rates{3, 6, 9, 12};

/// Roughly what the fastest solutions do across the interval.
struct Activity {
  double half_waves = 0;
  double e_folds = 0;
};

Activity activity_at(FiniteProblem& problem, std::complex<double> eigenvalue);

}  // namespace tiba::detail
