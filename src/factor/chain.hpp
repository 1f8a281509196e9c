// The system that joins the panels: block bidiagonal, bordered by a few shared unknowns and a few
// rows that reach far. Time and memory are linear in the number of blocks.
#pragma once

#include "numeric/basics.hpp"
#include "numeric/simd.hpp"

namespace tiba::detail {

class Chain {
 public:
  void reset(int blocks, int block_size, int shared, int far_rows);

  /// Starts the next row, which touches no block before `first_block`. Unless it is `far`, it
  /// touches none after the next either.
  void add_row(int first_block, bool far);
  /// The entries of the latest row for one block, and for the shared unknowns.
  double* entries(int block);
  double* shared_entries() { return row(rows_ - 1) + 2 * size_; }

  /// Returns false if a pivot was zero, and a tiny one was put in. Throws std::invalid_argument
  /// if some blocks have too few rows.
  bool factor();

  /// Destroys `right_side`, which has one entry for each row. The solution is the unknowns of
  /// each block, one block of zeros, then the shared unknowns.
  void solve(double* right_side, double* solution) const;
  [[nodiscard]] int determinant_sign() const;
  [[nodiscard]] int solution_size() const { return (blocks_ + 1) * size_ + shared_; }

 private:
  /// (pivot, target) becomes (keep * pivot + back * target, keep * target - forth * pivot).
  struct Operation {
    int pivot;
    int target;
    double keep;
    double forth;
    double back;
  };

  /// A row holds its entries for the current block, the next block and the shared unknowns, then
  /// how much of each far row's remaining blocks it contains.
  double* row(int index) { return &entries_[static_cast<std::size_t>(index) * width_]; }
  [[nodiscard]] std::size_t tail_start(int far_row, int block) const {
    return (static_cast<std::size_t>(far_row) * blocks_ + block) * size_;
  }
  void normalise(int index, double size);
  /// Notes the largest entry of a row after the given column.
  void measure(int index, int column) {
    rests_[index] = largest(row(index) + column + 1, width_ - column - 1);
  }
  void choose_pivot(int column, Small<int, 16>& active);
  bool eliminate(int column, Small<int, 16>& active);
  void advance(int index, int block);

  const Simd& simd_ = simd();
  int blocks_ = 0;
  int size_ = 0;
  int shared_ = 0;
  int far_rows_ = 0;
  int width_ = 0;
  int rows_ = 0;
  int latest_block_ = 0;
  Small<int, 4> far_owners_;
  Small<double, 32> entries_;
  Vector tails_;
  Small<int> first_row_;  // of each block, chained through next_row_
  Small<int> next_row_;
  Small<double>
      rests_;  // of each row, after the column to be eliminated next; negative if not known
  Small<int> pivots_;
  Small<Operation, 16> operations_;
};

}  // namespace tiba::detail
