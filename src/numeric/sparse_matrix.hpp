// A square sparse matrix, and the parts of it that have eigenvalues of their own.
#pragma once

#include "numeric/basics.hpp"

namespace tiba::detail {

struct SparseMatrix {
  struct Entry {
    int row = 0;
    int column = 0;
    double value = 0;
  };

  int size = 0;
  std::vector<Entry> entries;  // by rising rows, and in each by rising columns

  /// By rows.
  [[nodiscard]] Vector dense() const;
};

/// The sets of states that all lead to each other. The eigenvalues of a matrix are those of these
/// blocks.
class Blocks {
 public:
  /// For the entries that any of the matrices has.
  explicit Blocks(std::span<const SparseMatrix> matrices);

  [[nodiscard]] std::vector<SparseMatrix> of(const SparseMatrix& matrix) const;

 private:
  std::vector<int> block_of_;
  std::vector<int> place_in_block_;
  std::vector<int> sizes_;
};

/// True only if no eigenvalue has a larger modulus, though it may be false even so.
bool has_radius_below(const SparseMatrix& matrix, double bound);

}  // namespace tiba::detail
