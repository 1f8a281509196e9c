// A query's kernel at fixed points, whose inputs can be changed one by one.
#pragma once

#include "numeric/basics.hpp"
#include "numeric/simd_table.hpp"
#include "tiba/detail/program.hpp"

namespace tiba::detail {

/// The kernel must have no partial derivatives and read no t. Its inputs start at zero.
class Evaluation {
 public:
  Evaluation(const Kernel& kernel, std::span<const double> points);
  Evaluation(const Evaluation&) = delete;
  Evaluation& operator=(const Evaluation&) = delete;

  /// One value for each point.
  [[nodiscard]] double* input(int index) { return rows_[index]; }

  Vector values();

  /// The values with one input replaced by `moved(point)`.
  template <class Moved>
  Vector values_with(int index, Moved moved) {
    Vector row(points_.size());
    for (int i = 0; i < count(row); ++i) {
      row[i] = moved(i);
    }
    double* const kept = std::exchange(rows_[index], row.data());
    Vector all = values();
    rows_[index] = kept;
    return all;
  }

  /// Whether some value on the way is too large or too small for a double.
  bool leaves_range();

 private:
  Batch batch(double* values);

  const Kernel& kernel_;
  Small<double, series_terms> points_;
  Small<double, 4 * series_terms> storage_;  // the inputs, then the knowns
  Small<double*> rows_;
};

}  // namespace tiba::detail
