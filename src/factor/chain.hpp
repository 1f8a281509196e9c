// The system that joins the panels: block bidiagonal, bordered by a few shared unknowns and a few
// rows that reach far. Time and memory are linear in the number of blocks.
#pragma once

#include "numeric/basics.hpp"
#include "numeric/simd.hpp"

namespace tiba::detail {

template <class Shape>
concept ChainShape = requires(Shape shape) {
  shape.size + shape.shared + shape.far_rows + shape.width;
};

class Chain {
 public:
  void reset(int blocks, int block_size, int shared, int far_rows);

  /// Starts the next row, which touches no block before `first_block`. Unless it is `far`, it
  /// touches none after the next either. Returns its entries for those two blocks, and then for
  /// the shared unknowns.
  double* add_row(int first_block, bool far) {
    latest_block_ = first_block;
    next_row_[rows_] = std::exchange(first_row_[first_block], rows_);
    if (far) {
      far_owners_.push_back(rows_);
    }
    return row(rows_++);
  }
  /// The entries of the latest row for any block.
  double* entries(int block) {
    return block <= latest_block_ + 1 ? row(rows_ - 1) + (block - latest_block_) * shape_.size
                                      : tails_.data() + tail_start(count(far_owners_) - 1, block);
  }

  /// Returns false if a pivot was zero, and a tiny one was put in. Throws std::invalid_argument
  /// if some blocks have too few rows.
  bool factor();

  /// Destroys `right_side`, which has one entry for each row. The solution is the unknowns of
  /// each block, one block of zeros, then the shared unknowns.
  void solve(double* right_side, double* solution) const;
  [[nodiscard]] int determinant_sign() const;
  [[nodiscard]] int solution_size() const { return (blocks_ + 1) * shape_.size + shape_.shared; }

 private:
  /// (pivot, target) becomes (keep * pivot + back * target, keep * target - forth * pivot).
  struct Operation {
    int pivot;
    int target;
    double keep;
    double forth;
    double back;
  };

  /// The sizes. Those of one equation of the second order are constants, which unrolls each loop.
  struct AnyShape {
    int size;
    int shared;
    int far_rows;
    int width;
  };
  struct PairShape {
    static constexpr int size = 2;
    static constexpr int shared = 0;
    static constexpr int far_rows = 0;
    static constexpr int width = 4;
  };
  [[nodiscard]] bool has_pair_shape() const {
    return shape_.size == PairShape::size && shape_.width == PairShape::width;
  }

  /// A row holds its entries for the current block, the next block and the shared unknowns, then
  /// how much of each far row's remaining blocks it contains.
  double* row(int index) { return &entries_[static_cast<std::size_t>(index) * shape_.width]; }
  [[nodiscard]] std::size_t tail_start(int far_row, int block) const {
    return (static_cast<std::size_t>(far_row) * blocks_ + block) * shape_.size;
  }
  void normalise(ChainShape auto shape, int index, double size);
  void choose_pivot(ChainShape auto shape, int column, Small<int, 16>& active);
  bool eliminate(ChainShape auto shape, int column, Small<int, 16>& active);
  void advance(ChainShape auto shape, int index, int block);
  bool factor(ChainShape auto shape);
  void solve(ChainShape auto shape, double* right_side, double* solution) const;

  const Simd& simd_ = simd();
  int blocks_ = 0;
  AnyShape shape_{};
  int rows_ = 0;
  int latest_block_ = 0;
  Small<int, 4> far_owners_;
  Small<double, 128> entries_;
  Vector tails_;
  Small<int, 16> first_row_;  // of each block, chained through next_row_
  Small<int, 32> next_row_;
  /// The largest entry of each row after the column to be eliminated next; negative if not known.
  Small<double, 32> rests_;
  Small<int, 32> pivots_;
  Small<Operation, 64> operations_;
};

}  // namespace tiba::detail
