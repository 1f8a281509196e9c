// Linear least squares with many rows and few columns, by Eigen's QR and SVD, compiled once.
#pragma once

#include "numeric/basics.hpp"

namespace tiba::detail {

/// Takes the rows of a tall matrix a block at a time, and keeps only the triangle R of its QR
/// factorization. So the work stays in the cache, however many rows there are.
class RowReduction {
 public:
  explicit RowReduction(int columns);

  /// `block` holds one column after another.
  void add(const Vector& block);

  [[nodiscard]] double at(int row, int column) const { return triangle_[column * columns_ + row]; }

 private:
  int columns_;
  Vector triangle_;
};

/// A = U diag(values) V', with the values falling. The matrices hold one column after another.
struct SingularValues {
  Vector values;
  Vector left;
  Vector right;
};

/// Of a finite, square matrix.
SingularValues singular_values(const Vector& matrix, int size);

}  // namespace tiba::detail
