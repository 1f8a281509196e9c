// Estimates of all the eigenvalues in a disc, from Arnoldi's method on panels that have room for
// any mode of that disc.
#pragma once

#include "pencil/arnoldi.hpp"

namespace tiba::detail {

struct Census {
  Complex shift;                // the centre of the disc, which may have been moved a little
  double radius = 0;            // infinite if the problem has no further eigenvalue
  std::vector<Complex> values;  // the nearest first
  int converged = 0;            // the rest lie outside the disc, and are rough
  Vector edges;
  Scales scales;
  bool is_symmetric = true;   // about the real axis, as a real problem's spectrum is
  bool is_too_large = false;  // for the size limit, so nothing is known
};

struct CensusRequest {
  Complex shift;
  int wanted = 1;
  double within = unbounded;               // of the shift, beyond which none is wanted
  Patience patience = Patience::thorough;  // a glance does not refine for the modes that it sees
  double unit = 1;                         // the natural size of the eigenvalues
  double accuracy = 1e-5;                  // of the modes
  Vector edges{};                          // to start from, if not the problem's first
};

/// Throws Refused for a fault of the problem, or if eigenvalues pile up at the shift.
Census take_census(FiniteProblem& problem, const CensusRequest& request);

}  // namespace tiba::detail
