// The Jacobian of a System as dense blocks, for a solver that takes a sparse matrix.
#pragma once

#include "system/system.hpp"

namespace tiba::detail {

/// The variables are the dofs, then auxiliary numbers that keep the blocks small: the functionals
/// that the equations read, and running sums along each row that reaches over many cells. The rows
/// are the system's, then one that defines each auxiliary number and has no residual.
class BlockJacobian {
 public:
  /// Consecutive variables or rows.
  struct Range {
    int first = 0;
    int size = 0;
  };
  /// Some rows, and their entries for the few groups of variables that they read.
  struct Band {
    Range rows;
    Small<int, 4> groups;
    Small<Vector, 4> entries;  // for each group, by columns
  };

  /// A `dense` one is a single block, as integrals over t need. The system must have been
  /// evaluated, and must outlive this object.
  BlockJacobian(const System& system, bool dense);

  /// Reads the system's latest linearization. The shapes stay as they are.
  void update();

  /// The scale of each variable, given that of each dof.
  [[nodiscard]] Vector variable_scales(Vector of_dofs) const;
  /// The factor that gives each row a largest entry of 1 in the scaled variables; more for the
  /// links of a running sum, so that together they are as firm as the row that they serve.
  [[nodiscard]] Vector row_factors(const Vector& variable_scales) const;

  [[nodiscard]] const std::vector<Range>& groups() const { return groups_; }
  [[nodiscard]] const std::vector<Band>& bands() const { return bands_; }

 private:
  Band& next_band(Range rows);
  double* entries_for(Band& band, int group) const;
  /// Adds the band that defines the next auxiliary number as the sum of the entries to come.
  Band& define_auxiliary();
  /// Returns the group of the sum over all but the last cell, or -1 if the row needs none.
  int add_running_sum(const Row& row, const Small<int>& unknowns);
  void add_gradient(Band& band, const Row& row, const Small<int>& unknowns, int running_sum) const;
  void add_weights(Band& band, const Row& row, int i, const Small<int>& unknowns) const;
  void add_equation(int cell, int equation, std::span<const int> shared_groups);
  [[nodiscard]] int group_of(int cell, int unknown) const {
    return cell * system_.layout().unknowns + unknown;
  }
  [[nodiscard]] int first_scalar_group() const { return group_of(system_.grid.cell_count(), 0); }

  const System& system_;
  bool dense_;
  /// Each unknown on each cell, then each parameter and auxiliary number.
  std::vector<Range> groups_;
  std::vector<Band> bands_;
  int bands_used_ = 0;
  int auxiliaries_ = 0;
};

}  // namespace tiba::detail
