// The paper's grid: its cells, margins and cut-off.
#pragma once

#include "tiba/detail/settings.hpp"

namespace tiba::detail {

struct UniformGeometry {
  /// Applies the user's settings to a grid of `cells` cells. Throws std::invalid_argument.
  UniformGeometry(Interval interval, const uniform_grid& settings, int cell_count);

  [[nodiscard]] double cell_width() const { return (inner.to - inner.from) / (cells - 2 * margin); }
  /// The interval with both margins.
  [[nodiscard]] Interval outer() const;
  /// The paper's h at grid point k.
  [[nodiscard]] double cutoff(int k) const;

  Interval inner;      // the paper's [s, e]
  int cells;           // M
  int margin = 0;      // m, in cells
  bool papers_cutoff;  // otherwise the Kaiser one
};

/// Where a search for M starts: the least that has room for both default margins and as much
/// between.
inline constexpr int first_uniform_cells = 128;
/// Where it ends. What is not resolved by then is not smooth, or needs panels.
inline constexpr int last_uniform_cells = 1 << 16;

}  // namespace tiba::detail
