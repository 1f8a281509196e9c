#include "factor/chain.hpp"

#include <stdexcept>

#include "numeric/permutation.hpp"

namespace tiba::detail {

namespace {

/// An active row is rescaled once its size is this factor from 1, so that pivots compare fairly.
constexpr double row_drift = 4;

/// From this width on, a row is worth the vector loops.
constexpr int wide_row = 12;

}  // namespace

void Chain::reset(int blocks, int block_size, int shared, int far_rows) {
  blocks_ = blocks;
  shape_ = {block_size, shared, far_rows, 2 * block_size + shared + far_rows};
  rows_ = 0;
  const std::size_t total = static_cast<std::size_t>(blocks) * shape_.size + shared;
  entries_.assign(total * shape_.width, 0.0);
  tails_.assign(tail_start(far_rows, 0), 0.0);
  first_row_.assign(blocks, -1);
  next_row_.resize(total);
  rests_.assign(total, -1.0);
  far_owners_.clear();
  pivots_.clear();
  pivots_.reserve(total);
  operations_.clear();
  operations_.reserve(total * (2 + shape_.size));
}

void Chain::normalise(ChainShape auto shape, int index, double size) {
  if (size > near_underflow) {
    const double factor = 1 / size;
    double* const entries = row(index);
    std::transform(entries, entries + shape.width, entries,
                   [factor](double e) { return e * factor; });
    operations_.push_back({index, index, factor, 0, 0});
  }
}

/// Moves to the back the row whose entry is largest beside the rest of that row, and so adds least
/// to the others. Between layers of very different conductivity, that keeps the values from
/// swamping the tiny terms that carry the flux.
[[gnu::always_inline]] inline void Chain::choose_pivot(ChainShape auto shape, int column,
                                                       Small<int, 16>& active) {
  auto best = active.begin();
  double least_rest = unbounded;
  for (auto candidate = active.begin(); candidate != active.end(); ++candidate) {
    const double* const entries = row(*candidate) + column;
    if (entries[0] != 0) {
      if (rests_[*candidate] < 0) {
        rests_[*candidate] = largest(entries + 1, shape.width - column - 1);
      }
      const double rest = rests_[*candidate] / std::abs(entries[0]);
      if (rest < least_rest || row(*best)[column] == 0) {
        least_rest = rest;
        best = candidate;
      }
    }
  }
  std::iter_swap(active.end() - 1, best);
}

/// Elimination keeps zeros and tiny entries exact. With far rows it can grow exponentially, so
/// then rotations are used.
[[gnu::always_inline]] inline bool Chain::eliminate(ChainShape auto shape, int column,
                                                    Small<int, 16>& active) {
  if (active.empty()) {
    throw std::invalid_argument(
        "tiba: the conditions leave part of the interval undetermined; each side of an interface "
        "needs its share of them");
  }
  choose_pivot(shape, column, active);
  const int pivot = active.back();
  active.pop_back();
  pivots_.push_back(pivot);
  double* const upper = row(pivot);
  const bool regular = upper[column] != 0;
  for (const int target : active) {
    double* const lower = row(target);
    rests_[target] = -1;
    if (lower[column] == 0) {
      continue;
    }
    const double ratio = lower[column] / upper[column];
    if (shape.far_rows == 0) {
      if (const int rest = shape.width - column - 1; rest >= wide_row) {
        rests_[target] =
            simd_.add_and_measure(lower + column + 1, -ratio, upper + column + 1, rest);
      } else {
        add_scaled(lower + column + 1, -ratio, upper + column + 1, rest);
      }
      operations_.push_back({pivot, target, 1, ratio, 0});
      continue;
    }
    const double cosine = 1 / std::hypot(1.0, ratio);
    const double sine = ratio * cosine;
    for (int c = column; c < shape.width; ++c) {
      lower[c] =
          cosine * lower[c] - sine * std::exchange(upper[c], cosine * upper[c] + sine * lower[c]);
    }
    operations_.push_back({pivot, target, cosine, sine, sine});
  }
  upper[column] = 1 / (regular ? upper[column] : epsilon);
  return regular;
}

/// Moves a row that is still active on from `block` to the next.
void Chain::advance(ChainShape auto shape, int index, int block) {
  rests_[index] = -1;
  double* const entries = row(index);
  for (int c = 0; c < shape.size; ++c) {
    entries[c] = std::exchange(entries[shape.size + c], 0.0);
  }
  for (int k = 0; k < shape.far_rows && block + 2 < blocks_; ++k) {
    add_scaled(entries + shape.size, entries[2 * shape.size + shape.shared + k],
               tails_.data() + tail_start(k, block + 2), shape.size);
  }
  if (const double size = largest(entries, shape.width); size < 1 / row_drift || size > row_drift) {
    normalise(shape, index, size);
  }
}

bool Chain::factor(ChainShape auto shape) {
  for (int k = 0; k < shape.far_rows; ++k) {
    double* const tail = tails_.data() + tail_start(k, 0);
    const double size = std::max(largest(tail, blocks_ * shape.size), near_underflow);
    std::transform(tail, tail + blocks_ * shape.size, tail, [size](double e) { return e / size; });
    row(far_owners_[k])[2 * shape.size + shape.shared + k] = size;
  }
  bool regular = true;
  Small<int, 16> active;
  for (int block = 0; block < blocks_; ++block) {
    for (int index = first_row_[block]; index >= 0; index = next_row_[index]) {
      normalise(shape, index, largest(row(index), shape.width));
      active.push_back(index);
    }
#pragma GCC unroll 2
    for (int column = 0; column < shape.size; ++column) {
      regular = eliminate(shape, column, active) && regular;
    }
    for (const int index : active) {
      advance(shape, index, block);
    }
  }
  for (int column = 0; column < shape.shared; ++column) {
    regular = eliminate(shape, 2 * shape.size + column, active) && regular;
  }
  return regular;
}

/// No operation on the rows changes it.
int Chain::determinant_sign() const {
  int sign = permutation_sign({pivots_.begin(), pivots_.end()});
  const int own = blocks_ * shape_.size;
  for (int k = 0; k < count(pivots_); ++k) {
    const int column = k < own ? k % shape_.size : 2 * shape_.size + k - own;
    sign =
        entries_[static_cast<std::size_t>(pivots_[k]) * shape_.width + column] < 0 ? -sign : sign;
  }
  return sign;
}

void Chain::solve(ChainShape auto shape, double* right_side, double* solution) const {
  for (const Operation& step : operations_) {
    const double upper = right_side[step.pivot];
    const double lower = right_side[step.target];
    right_side[step.pivot] = step.keep * upper + step.back * lower;
    right_side[step.target] = step.keep * lower - step.forth * upper;
  }
  // The unknowns that a pivot row reads, in the order of its entries.
  Small<double, 16> known(shape.width, 0.0);
  const auto back_substitute = [&](int pivot, int column) {
    const double* const entries = &entries_[static_cast<std::size_t>(pivot) * shape.width];
    double rest = right_side[pivot];
    if (shape.width >= wide_row) {
      rest -= dot(entries + column + 1, known.data() + column + 1, shape.width - column - 1);
    }
    for (int c = shape.width - 1; c > column && shape.width < wide_row; --c) {
      rest -= entries[c] * known[c];
    }
    return known[column] = rest * entries[column];
  };
  int next = count(pivots_);
  std::fill_n(solution + blocks_ * shape.size, shape.size, 0.0);
  for (int c = shape.shared - 1; c >= 0; --c) {
    solution[(blocks_ + 1) * shape.size + c] = back_substitute(pivots_[--next], 2 * shape.size + c);
  }
  for (int block = blocks_ - 1; block >= 0; --block) {
    for (int k = 0; k < shape.far_rows && block + 2 < blocks_; ++k) {
      known[2 * shape.size + shape.shared + k] +=
          dot(tails_.data() + tail_start(k, block + 2), solution + (block + 2) * shape.size,
              shape.size);
    }
    for (int c = 0; c < shape.size; ++c) {
      known[shape.size + c] = known[c];
    }
    for (int c = shape.size - 1; c >= 0; --c) {
      solution[block * shape.size + c] = back_substitute(pivots_[--next], c);
    }
  }
}

bool Chain::factor() { return has_pair_shape() ? factor(PairShape{}) : factor(shape_); }

void Chain::solve(double* right_side, double* solution) const {
  if (has_pair_shape()) {
    solve(PairShape{}, right_side, solution);
  } else {
    solve(shape_, right_side, solution);
  }
}

}  // namespace tiba::detail
