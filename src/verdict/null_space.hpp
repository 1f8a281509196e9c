// A singular matrix, factorised in floating point, answers almost any right side with a huge
// multiple of a null vector. So probes find the null space, and a right side is consistent if its
// answer is no larger than that to its own rounding errors.
#pragma once

#include "verdict/tails.hpp"

namespace tiba::detail {

/// In units of rounding, a consistent source stays below this, with room for the errors of the
/// panels.
inline constexpr double most_consistent = 1e4;

/// A null vector, and the right side that it answers.
struct NullVector {
  Vector dofs;
  Vector forcing;
  Vector samples;
};

struct NullSpace {
  std::vector<NullVector> vectors;  // none if the problem is regular
  Vector particular;                // the solution orthogonal to them, if there is one
  double inconsistency = 0;         // of the source, in units of rounding
  /// The same, in units of the rounding of the terms alone, with none allowed for elimination.
  double strict_inconsistency = 0;
  /// The panels that do not resolve all those functions.
  Tails tails;
  Excess excess;
};

/// The most null vectors that the problem itself can have. The search stops at one more.
int largest_nullity(const Layout& layout);

/// For a linear problem that has been solved on its grid. `target` is the accuracy to resolve to.
NullSpace find_null_space(const Iterate& iterate, double target);

/// Half as many vectors, which span the same space with complex factors. Empty unless i times each
/// null vector is one too, which conj or a real unknown may prevent.
std::vector<Vector> complex_basis(const Iterate& iterate, const std::vector<NullVector>& nulls);

}  // namespace tiba::detail
