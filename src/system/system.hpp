// The residual of a problem on a grid, and its linearization. One assembly serves both grids.
#pragma once

#include "system/scalars.hpp"

namespace tiba::detail {

class IntegralTerm;

/// The rows are each cell's equations at its nodes, then the continuity of each state at each
/// joint, then the conditions. Interface conditions take the rows of the continuity they replace.
///
/// An equation's row is h F(x, v, u, sigma z / h): the paper's z - h f for F = z - f, where h is
/// the cut-off and sigma is `continuation_factor`.
class System {
 public:
  explicit System(Grid on);

  /// Evaluates and linearizes at `dofs`, or at zero if that is null.
  Fault evaluate(const Vector* dofs);

  /// In place of an evaluation at zero: makes every partial derivative and condition zero, for the
  /// caller to add to.
  void clear();
  /// The equation must read that partial.
  void add_to_partial(int cell, int equation, int index, double factor, const double* values) {
    add_scaled(writable_partial(cell, equation, index), factor, values, grid.nodes);
  }

  /// Takes what `old` computed on the kept cells, which leaves it fit only to be destroyed.
  void take_over(System& old, const KeptCells& kept);

  /// The value of the parameter of an eigenproblem.
  [[nodiscard]] double eigenvalue() const { return eigenvalue_; }
  void set_eigenvalue(double value);

  [[nodiscard]] const Layout& layout() const { return *grid.layout; }
  [[nodiscard]] int size() const { return grid.size(); }
  [[nodiscard]] int cell_rows() const { return grid.nodes * layout().unknowns; }
  [[nodiscard]] int equation_row(int cell, int equation) const {
    return cell * cell_rows() + equation * grid.nodes;
  }
  /// The row for the continuity of `slot` between a cell and the next.
  [[nodiscard]] int joint_row(int cell, const Slot& slot) const {
    return grid.cell_count() * cell_rows() + cell * layout().states + layout().state_index(slot);
  }
  [[nodiscard]] int condition_row(int condition) const { return condition_rows_[condition]; }

  /// Calls visit(cell, slot) for each continuity that holds between a cell and the next.
  template <class Visit>
  void for_each_joint(const Visit& visit) const {
    for (int p = 0; p + 1 < grid.cell_count(); ++p) {
      for (const Slot& slot : layout().slots) {
        if (slot.depth > 0 && is_joined(p, slot.unknown)) {
          visit(p, slot);
        }
      }
    }
  }
  /// Calls visit(row, value on the left, value on the right) for each continuity, in that order.
  template <class Visit>
  void for_each_joint(PanelShape auto shape, const Vector& dofs, const Visit& visit) const {
    const int cells = grid.cell_count();
    if (cells == 1) {
      return;
    }
    Small<double, 32> storage(4 * shape.states(), boost::container::default_init);
    double* before = storage.data();
    double* after = before + 2 * shape.states();
    Grid::at_ends(shape, grid.cells[0], dofs.data(), after);
    for (int p = 0, row = cells * rows_of(shape); p + 1 < cells; ++p) {
      std::swap(before, after);
      Grid::at_ends(shape, grid.cells[p + 1], &dofs[(p + 1) * dofs_of(shape)], after);
      for (int j = 0, state = 0; j < shape.unknowns(); ++j) {
        for (int k = 0; k < shape.order(j); ++k, ++state, ++row) {
          if (is_joined(p, j)) {
            visit(row, before[2 * state + 1], after[2 * state]);
          }
        }
      }
    }
  }
  template <class Visit>
  void for_each_joint(const Vector& dofs, const Visit& visit) const {
    with_shape(layout(), [&](auto shape) { for_each_joint(shape, dofs, visit); });
  }
  /// Whether an unknown is continuous between a cell and the next.
  [[nodiscard]] bool is_joined(int cell, int unknown) const {
    return cuts_.empty() || cuts_[cell] == nullptr || !cuts_[cell]->frees[unknown];
  }

  [[nodiscard]] const double* points(int cell) const { return data_[cell].blocks.data(); }
  /// An equation's partial derivative at the nodes of a cell; see Layout::partials. One that it
  /// does not read is zero.
  [[nodiscard]] const double* partial(int cell, int equation, int index) const {
    return data_[cell].blocks.data() + block_start(partial_block(equation, index));
  }
  /// Whether the equations have the same derivatives by the dofs of two cells, to the last bit.
  [[nodiscard]] bool have_same_rows(int cell, int other) const;
  /// Whether the next evaluation will leave a cell as it is.
  [[nodiscard]] bool is_up_to_date(int cell) const { return data_[cell].up_to_date; }
  /// Grows with each evaluation of a cell, so that a solver can tell when its factors are stale.
  [[nodiscard]] int revision(int cell) const { return data_[cell].revision; }

  Grid grid;
  /// On the highest derivatives. Continuation leads it down to 1.
  double continuation_factor = 1;

  /// If the grid carries on from another, the solution there, which integrals over t reach back to.
  const Grid* past_grid = nullptr;
  const Vector* past_dofs = nullptr;

  Vector residual;
  Scalars scalars;
  /// The derivatives of the equation rows through integrals over t, row by row.
  Vector nonlocal;
  Small<unsigned, 4> pole_sides;  // of each equation, as in Batch
  bool at_zero = false;           // whether the last evaluation had null dofs
  double quadrature_error = 0;

 private:
  using Terms = std::vector<std::unique_ptr<IntegralTerm>>;

  struct CellData {
    /// Of one value for each node: the points, the knowns, the equations, then each place of their
    /// partials.
    Buffer blocks;
    int revision = 0;
    bool up_to_date = false;
  };

  [[nodiscard]] std::size_t block_start(int index) const {
    return static_cast<std::size_t>(index) * grid.nodes;
  }
  [[nodiscard]] int partial_block(int equation, int index) const {
    return first_partial_block() + layout().place(equation, index);
  }

  [[nodiscard]] int first_partial_block() const { return 1 + layout().knowns + layout().unknowns; }

  /// All that an equation reads, one after another.
  std::span<double> partials_of(int cell, int equation) {
    const std::span<const int> read = layout().partials_read(equation);
    return {read.empty() ? nullptr : writable_partial(cell, equation, read.front()),
            read.size() * grid.nodes};
  }
  double* block(int cell, int index) { return data_[cell].blocks.data() + block_start(index); }
  double* writable_partial(int cell, int equation, int index) {
    return block(cell, partial_block(equation, index));
  }
  void prepare(int cell);
  void load_slots(int cell, const Vector* dofs);
  Fault evaluate_equation(int cell, int equation, double* knowns, const Terms& terms);

  Fault integrate_at_nodes(int cell, IntegralTerm& term, double* values, Vector& derivatives);
  Fault add_past(int cell, int input, double* values, Vector& derivatives);
  void chain_integral(int cell, int equation, const IntegralTerm& term, const double* factors,
                      const Vector& derivatives);
  Fault finish_equation(int cell, int equation);

  double eigenvalue_ = 0;
  Small<CellData, 16> data_;
  Small<int> condition_rows_;
  std::vector<const Cut*> cuts_;  // or null, for each joint; empty if there is none
  Small<double, 128> slot_values_;
  Small<double, 32> scratch_;
};

}  // namespace tiba::detail
