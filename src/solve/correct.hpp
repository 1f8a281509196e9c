// Solves the discrete problem on one grid.
#pragma once

#include <functional>

#include "solve/iterate.hpp"

namespace tiba::detail {

struct Correction {
  bool converged = false;
  Fault fault{};
  int steps = 0;
};

/// One direct solve. With `polish`, a step of iterative refinement follows.
Correction solve_linear(Job& job, Iterate& iterate, bool polish);

/// The factor on a Newton step that keeps it away from solutions already found.
using Deflation = std::function<double(const Iterate& iterate, const Vector& step)>;

struct NewtonOptions {
  double target = 0;  // for the size of the last correction
  int max_steps = 30;
  double least_damping = 1e-4;
  const Deflation* deflation = nullptr;
};

/// Damped Newton steps from the iterate's dofs, judged by the size of the corrections. On failure
/// the dofs are the last ones accepted.
Correction newton(Job& job, Iterate& iterate, const NewtonOptions& options);

}  // namespace tiba::detail
