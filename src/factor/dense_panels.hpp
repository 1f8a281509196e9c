// Eliminates each panel as one dense matrix, which is fastest for one or two equations. The members
// are those of factor/panel_modes.hpp.
#pragma once

#include "factor/panel_modes.hpp"

namespace tiba::detail {

class DensePanels {
 public:
  struct Factors {
    /// The eliminated matrix, the inverse pivots, the dofs of each mode, and the modes' states at
    /// both ends.
    Buffer numbers;
    Small<int, 20> pivot_order;
    int revision = stale;
  };

  explicit DensePanels(int count) : panels(count, boost::container::default_init) {}

  bool factor(const PanelTask& task);

  void solve(int p, double* right_side, double* __restrict dofs) const {
    const int* const order = panels[p].pivot_order.data();
    simd_.substitute(numbers(p), rows_, right_side);
    const double* const inverse = numbers(p) + pivots_start();
    for (int k = 0; k < rows_; ++k) {
      dofs[order[k]] = right_side[k] * inverse[k];
    }
  }

  void add_modes(int p, const double* own, const double* shared, double* dofs) const {
    for (int m = 0; m < modes_; ++m) {
      add_scaled(dofs, m < states_ ? own[m] : shared[m - states_], numbers(p) + mode_start(m),
                 dofs_);
    }
  }

  [[nodiscard]] ModeEnds ends(int p) const { return {numbers(p) + ends_start(0), 2 * states_, 1}; }

  void row_times_modes(const PanelTask& task, int row, int i, double* out) const {
    const Row& border = *task.borders[row];
    for (int m = 0; m < modes_; ++m) {
      out[m] = dot(&border.weights[i * dofs_], numbers(border.cells[i]) + mode_start(m), dofs_);
    }
  }

  [[nodiscard]] int pivot_sign(int p) const;

  Small<Factors> panels;

 private:
  [[nodiscard]] const double* numbers(int p) const { return panels[p].numbers.data(); }
  [[nodiscard]] int pivots_start() const { return rows_ * dofs_; }
  [[nodiscard]] int mode_start(int mode) const { return pivots_start() + rows_ + mode * dofs_; }
  [[nodiscard]] int ends_start(int mode) const { return mode_start(modes_) + 2 * states_ * mode; }

  void allocate();
  bool factor_batch(const PanelTask& task, std::span<const int> batch);
  void find_modes(const PanelTask& task, int p);

  const Simd& simd_ = simd();
  int rows_ = 0;
  int dofs_ = 0;
  int states_ = 0;
  int modes_ = 0;
  Small<double, 40> column_scales_;
};

}  // namespace tiba::detail
