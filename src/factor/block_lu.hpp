// The sparse factorization of one panel of a system, one equation at a time.
//
// Each equation's rows are cleared of the dofs that earlier equations have determined. Each row
// then takes its largest entry as pivot, as in a dense panel. So fill follows the pivots that are
// chosen, and no equation needs an unknown of its own.
#pragma once

#include "factor/panel_modes.hpp"

namespace tiba::detail {

/// panel_nodes numbers for each dof of a panel, and then for each shared scalar, of which few are
/// in use at a time.
class SparseColumns {
 public:
  void resize(int columns) {
    if (count(is_used_) != columns) {
      numbers_ = Buffer(static_cast<std::size_t>(columns) * panel_nodes);
      is_used_.assign(columns, 0);
      used.clear();
    }
  }

  [[nodiscard]] bool has(int column) const { return is_used_[column] != 0; }
  double* operator[](int column) {
    return numbers_.data() + static_cast<std::size_t>(column) * panel_nodes;
  }

  /// Takes a column into use, with whatever numbers it holds.
  void claim(int column) {
    is_used_[column] = 1;
    used.push_back(column);
  }

  /// A column to add to, which is zero if it was not in use.
  double* open(int column) {
    if (!has(column)) {
      claim(column);
      std::fill_n((*this)[column], panel_nodes, 0.0);
    }
    return (*this)[column];
  }

  void clear() {
    for (const int column : used) {
      is_used_[column] = 0;
    }
    used.clear();
  }

  std::vector<int> used;

 private:
  Buffer numbers_;
  std::vector<char> is_used_;
};

/// Its variables are the dofs over their scales, then the shared scalars over theirs.
class BlockLu {
 public:
  /// `coupled` lists the unknowns of each equation. Returns false if a pivot was zero.
  bool factor(const PanelTask& task, int p, std::span<const int> order,
              std::span<const Small<int, 16>> coupled, SparseColumns& work);

  /// Saves growing the storage step by step.
  void reserve_like(const BlockLu& other) {
    numbers_.reserve(other.numbers_.size());
    indices_.reserve(other.indices_.size());
  }

  /// Sets the pivots' variables to what the right side alone makes of them, before substitution.
  void eliminate(const double* right_side, double* variables) const;

  /// Adds to each pivot's variable what the others make of it.
  void substitute(double* variables) const;

  /// The same for panel_nodes sets of variables at once. It passes over those that stay zero.
  void substitute(SparseColumns& variables) const;

  [[nodiscard]] int pivot_sign() const;

  /// The variable that each mode sets to 1.
  [[nodiscard]] const std::vector<int>& free_variables() const { return free_; }

 private:
  /// The elimination of one equation. Its numbers are the columns that it was cleared of; the
  /// multipliers among its own rows; their inverse pivots; and how each pivot's variable depends on
  /// each that is left. Its indices name the first, the pivots and the last of those.
  struct Step {
    int equation = 0;
    int cleared = 0;
    int left = 0;
    std::size_t first_number = 0;
    std::size_t first_index = 0;
  };

  [[nodiscard]] const double* cleared_columns(const Step& step) const {
    return numbers_.data() + step.first_number;
  }
  [[nodiscard]] const double* multipliers(const Step& step) const {
    return cleared_columns(step) + (step.cleared + 1) * panel_nodes;
  }
  [[nodiscard]] const double* inverse_pivots(const Step& step) const {
    return multipliers(step) - panel_nodes;
  }
  [[nodiscard]] const double* dependence(const Step& step) const {
    return multipliers(step) + panel_nodes * panel_nodes;
  }
  [[nodiscard]] const int* cleared_variables(const Step& step) const {
    return indices_.data() + step.first_index;
  }
  [[nodiscard]] const int* pivots(const Step& step) const {
    return cleared_variables(step) + step.cleared;
  }
  [[nodiscard]] const int* left_variables(const Step& step) const {
    return pivots(step) + panel_nodes;
  }

  double* append(int columns);
  void clear_of(const Step& earlier, SparseColumns& work, Step& step);
  bool choose_pivots(SparseColumns& work, int dofs, Step& step);

  std::vector<Step> steps_;
  Small<double, 1> numbers_;
  std::vector<int> indices_;
  std::vector<int> step_of_;  // each variable that is a pivot; otherwise -1
  std::vector<int> free_;
  const Simd* simd_ = &simd();
};

}  // namespace tiba::detail
