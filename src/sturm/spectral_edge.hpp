// Where the eigenvalues of a Sturm-Liouville problem end, from the equation towards each end of
// the interval. Above the edge, solutions oscillate without end there.
#pragma once

#include "sturm/slice.hpp"

namespace tiba::detail {

/// An infinite end is looked at out to this many doublings of the truncation: 1e12 times as far.
inline constexpr int far_doublings = 40;

struct SpectralEdge {
  enum class Kind {
    receding,   // there is no end to the eigenvalues, but those above `at` are out of reach
    continuum,  // begins at `at`, and a finite number of eigenvalues lie below
    pile,       // the same, but they are infinitely many
    bottomless  // solutions oscillate without end whatever the eigenvalue
  };
  Kind kind = Kind::receding;
  double at = unbounded;
  int end = 0;
};

/// A truncation that reaches the bottom of any well that lies beyond the usual look, as in very
/// large units. Data that may hold a callable is asked only as far as 1e12.
Interval reach_of_remote_wells(const FiniteProblem& problem, double centre);

/// The lower of the two ends' edges. `centre` is the truncation's, and `unit` a natural size for
/// the eigenvalues. Throws CannotCount if the equation does not settle towards an infinite end.
SpectralEdge spectral_edge(const FiniteProblem& problem, CoefficientReader& reader, double centre,
                           double unit);

}  // namespace tiba::detail
