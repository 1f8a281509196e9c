#include "numeric/real_parts.hpp"

namespace tiba::detail {
namespace {

/// A step gains digits quadratically, but only a bit or so on a repeated eigenvalue.
constexpr int most_steps_per_eigenvalue = 60;
/// The usual shifts can cycle, as on a permutation, so one step in this many takes others.
constexpr int steps_between_odd_shifts = 8;

/// Francis's double-shift QR iteration. It updates only the block that it is working on.
class Francis {
 public:
  /// The entries are scaled to at most 1, so that no square overflows.
  Francis(std::span<double> matrix, int size)
      : entries_(matrix.data()), size_(size), unit_(largest(matrix) + near_underflow) {
    std::transform(matrix.begin(), matrix.end(), matrix.begin(),
                   [inverse = 1 / unit_](double entry) { return entry * inverse; });
    for (int column = 0; column + 2 < size; ++column) {
      clear_below_subdiagonal(column);
    }
  }

  Small<double> real_parts() {
    Small<double> parts;
    for (int last = size_ - 1, steps = 0; last >= 0;) {
      int first = last;
      while (first > 0 && std::abs(at(first, first - 1)) > epsilon) {
        --first;
      }
      if (first + 1 >= last) {
        add_block(parts, first, last);
        last = first - 1;
        steps = 0;
      } else if (++steps > most_steps_per_eigenvalue) {
        return {};
      } else {
        step(first, last, steps % steps_between_odd_shifts == 0);
      }
    }
    return parts;
  }

 private:
  double& at(std::ptrdiff_t row, std::ptrdiff_t column) { return entries_[row * size_ + column]; }

  void clear_below_subdiagonal(int column) {
    const int target = column + 1;
    int pivot = target;
    for (int row = target + 1; row < size_; ++row) {
      pivot = std::abs(at(row, column)) > std::abs(at(pivot, column)) ? row : pivot;
    }
    if (pivot != target) {
      std::swap_ranges(&at(pivot, 0), &at(pivot, 0) + size_, &at(target, 0));
      for (int row = 0; row < size_; ++row) {
        std::swap(at(row, pivot), at(row, target));
      }
    }
    for (int row = target + 1; row < size_; ++row) {
      if (const double entry = std::exchange(at(row, column), 0.0); entry != 0) {
        const double ratio = entry / at(target, column);
        add_scaled(&at(row, target), -ratio, &at(target, target), size_ - target);
        for (int other = 0; other < size_; ++other) {
          at(other, target) += ratio * at(other, row);
        }
      }
    }
  }

  /// Of one or two rows.
  void add_block(Small<double>& parts, int first, int last) {
    const double mean = (at(first, first) + at(last, last)) / 2;
    if (first == last) {
      parts.push_back(unit_ * mean);
      return;
    }
    const double spread = std::sqrt(std::max(
        0.0, integer_power(at(first, first) - mean, 2) + at(first, last) * at(last, first)));
    parts.push_back(unit_ * (mean + spread));
    parts.push_back(unit_ * (mean - spread));
  }

  void step(int first, int last, bool takes_odd_shifts) {
    double sum = at(last - 1, last - 1) + at(last, last);
    double product =
        at(last - 1, last - 1) * at(last, last) - at(last - 1, last) * at(last, last - 1);
    if (takes_odd_shifts) {
      const double reach = std::abs(at(last, last - 1)) + std::abs(at(last - 1, last - 2));
      const double centre = at(last, last) + generic_fraction * reach;
      sum = 2 * centre;
      product = centre * centre + reach * reach / 2;
    }
    const double corner = at(first, first);
    const double below = at(first + 1, first);
    reflect<3>(
        {corner * (corner - sum) + product + at(first, first + 1) * below,
         below * (corner + at(first + 1, first + 1) - sum), below * at(first + 2, first + 1)},
        first, first, last);
    for (int k = first + 1; k + 1 < last; ++k) {
      at(k, k - 1) = reflect<3>({at(k, k - 1), std::exchange(at(k + 1, k - 1), 0.0),
                                 std::exchange(at(k + 2, k - 1), 0.0)},
                                k, first, last);
    }
    at(last - 1, last - 2) = reflect<2>(
        {at(last - 1, last - 2), std::exchange(at(last, last - 2), 0.0)}, last - 1, first, last);
  }

  /// Applies, from row and column k on, the reflection that leaves only the first entry of `v`.
  /// Returns that entry.
  template <int N>
  double reflect(std::array<double, N> v, int k, int first, int last) {
    double square = 0;
    for (const double entry : v) {
      square += entry * entry;
    }
    if (square < near_underflow) {
      return v[0];
    }
    const double length = std::copysign(std::sqrt(square), v[0]);
    v[0] += length;
    const double factor = 1 / (length * v[0]);
    const auto apply = [&v, factor](double* entries, std::ptrdiff_t stride) {
      double share = 0;
      for (int i = 0; i < N; ++i) {
        share += v[i] * entries[i * stride];
      }
      share *= factor;
      for (int i = 0; i < N; ++i) {
        entries[i * stride] -= share * v[i];
      }
    };
    for (int column = k; column <= last; ++column) {
      apply(&at(k, column), size_);
    }
    for (int row = first; row <= std::min(last, k + N); ++row) {
      apply(&at(row, k), 1);
    }
    return -length;
  }

  double* entries_;
  int size_;
  double unit_;
};

}  // namespace

Small<double> real_parts_of_eigenvalues(std::span<double> matrix, int size) {
  return Francis(matrix, size).real_parts();
}

}  // namespace tiba::detail
