// The response of a factorised system to a generic source. A smooth solution can hide modes that
// the panels do not resolve, and with them a resonance; the probe excites them.
#pragma once

#include <optional>

#include "step/iterate.hpp"

namespace tiba::detail {

/// A smooth, generic right side whose response would be about as large as the scales if the
/// problem were well conditioned. It does not depend on the grid.
Vector probe_forcing(const Iterate& iterate, int seed);

/// The size of the response to the probe's change in the conditions alone, relative to the scales.
double amplification_of_conditions(const Iterate& iterate);

struct Probe {
  Vector response;
  Scales scales;  // to measure it against: the iterate's, unless it had to be scaled down
  double amplification = 1;  // the size of the response, relative to the scales
  bool looks_singular = false;
};

/// The evidence of the checks of conditioning.
struct Probed {
  const FiniteProblem& problem;
  const Iterate& iterate;
  const Probe& probe;
  int singular_probes;  // how many in this refinement have looked singular, this one included
};

/// Nothing if a maximum principle already shows that the problem is well conditioned, or if the
/// iterate is the zero solution of a nonlinear problem, which is exact; unless `even_at_zero`.
std::optional<Probe> take_probe(FiniteProblem& problem, Iterate& iterate, bool even_at_zero);

/// Whether the iterate is such a zero.
bool is_exact_zero(const Iterate& iterate);

}  // namespace tiba::detail
