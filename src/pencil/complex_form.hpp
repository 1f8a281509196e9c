// A complex linear system as a real one of twice the size, which the real solvers can factorize.
#pragma once

#include "pencil/field.hpp"
#include "step/iterate.hpp"

namespace tiba::detail {

/// An entry of the real matrix that multiplies by z. Part 0 is the real one, and 1 the imaginary.
inline double real_form(Complex z, int row_part, int column_part) {
  return row_part == column_part ? z.real() : (row_part - column_part) * z.imag();
}

/// A layout for the real parts of another's unknowns, then the imaginary parts.
class DoubledLayout {
 public:
  explicit DoubledLayout(const Layout& single);
  DoubledLayout(const DoubledLayout&) = delete;
  DoubledLayout& operator=(const DoubledLayout&) = delete;

  [[nodiscard]] const Layout& get() const { return layout_; }

 private:
  std::vector<Symbol> symbols_;
  Model model_;
  Layout layout_;
};

class ComplexForm {
 public:
  explicit ComplexForm(const Grid& single);

  [[nodiscard]] Iterate& iterate() { return iterate_; }

  /// Adds to the iterate's system a multiple of the linearization of one on the single grid.
  void add(const System& part, Complex weight);

  /// Between the dofs of the two grids.
  [[nodiscard]] Vector doubled_dofs(const Field& dofs) const;
  [[nodiscard]] Field single_dofs(const Vector& dofs) const;
  /// A right side of the single system, which has none for its continuity.
  [[nodiscard]] Vector doubled_rows(const System& single, const Field& rows) const;

 private:
  void add_equations(const System& part, double factor, int row_part, int column_part);
  void add_row(Row& row, const Row& single, double factor, int column_part) const;

  int single_dofs_;  // of a cell
  DoubledLayout layout_;
  Iterate iterate_;
};

}  // namespace tiba::detail
