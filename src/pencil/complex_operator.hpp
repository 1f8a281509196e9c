// The operator of a complex eigenproblem at a complex shift.
//
// Its system is in real form already, with a pair of rows for each equation and a pair of unknowns
// for each complex one. A complex multiple of it only mixes those pairs, so nothing is doubled
// again, and no eigenvalue gains a conjugate twin.
#pragma once

#include "pencil/field.hpp"
#include "step/iterate.hpp"

namespace tiba::detail {

class ComplexOperator {
 public:
  explicit ComplexOperator(const Grid& grid);
  ComplexOperator(const ComplexOperator&) = delete;
  ComplexOperator& operator=(const ComplexOperator&) = delete;

  [[nodiscard]] Iterate& iterate() { return iterate_; }

  /// Adds to the iterate's system a multiple of the linearization of another on the same panels.
  void add(const System& part, Complex weight);

 private:
  void add_equation(const System& part, int from, int to, double factor);
  void add_row(Row& row, const Row& part, Complex weight) const;

  Layout layout_;
  Iterate iterate_;
};

/// A complex function u is held as the Field (u, -i u), whose complex multiples are those of u. The
/// real part of that is u's own dofs. Sets the imaginary part from it, for so many blocks of dofs.
void complete_field(const Grid& grid, Field& field, int blocks = 1);

}  // namespace tiba::detail
