// Eliminates each panel as one dense matrix, for one or two equations. The members are those of
// factor/panel_modes.hpp.
#pragma once

#include "factor/panel_modes.hpp"

namespace tiba::detail {

/// The rows of so many equations fit in the registers.
inline constexpr int most_dense_equations = 2;

template <PanelShape Shape>
class DensePanels {
 public:
  struct Factors {
    /// The eliminated matrix, the inverse pivots, the dofs of each mode, and the modes' states at
    /// both ends.
    Buffer numbers;
    Small<int, 20> pivot_order;
    int revision = stale;
  };

  DensePanels(const Layout& layout, int count)
      : shape(layout), panels(count, boost::container::default_init) {}

  bool factor(const PanelTask& task);

  void solve(int p, const double* right_side, double* __restrict dofs) const {
    if (right_side[0] == 0 && all_zero(right_side, rows())) {
      return;
    }
    const int* const order = panels[p].pivot_order.data();
    std::array<double, most_dense_equations * panel_nodes> reduced;
    simd_.substitute(numbers(p), rows(), right_side, reduced.data());
    const double* const inverse = numbers(p) + pivots_start();
    for (int k = 0; k < rows(); ++k) {
      dofs[order[k]] = reduced[k] * inverse[k];
    }
  }

  void add_modes(int p, const double* own, const double* shared, double* dofs) const {
    for (int m = 0; m < modes(); ++m) {
      add_scaled(dofs, m < shape.states() ? own[m] : shared[m - shape.states()],
                 numbers(p) + mode_start(m), width());
    }
  }

  [[nodiscard]] ModeEnds ends(int p) const {
    return {numbers(p) + ends_start(0), 2 * shape.states(), 1};
  }

  void row_times_modes(const PanelTask& task, int row, int i, double* out) const {
    const Row& border = *task.borders[row];
    for (int m = 0; m < modes(); ++m) {
      out[m] = dot(&border.weights[i * width()], numbers(border.cells[i]) + mode_start(m), width());
    }
  }

  [[nodiscard]] int pivot_sign(int p) const;

  Shape shape;
  Small<Factors> panels;

 private:
  [[nodiscard]] int rows() const { return rows_of(shape); }
  [[nodiscard]] int width() const { return dofs_of(shape); }
  [[nodiscard]] int modes() const { return modes_of(shape); }
  [[nodiscard]] const double* numbers(int p) const { return panels[p].numbers.data(); }
  [[nodiscard]] int pivots_start() const { return rows() * width(); }
  [[nodiscard]] int mode_start(int mode) const { return pivots_start() + rows() + mode * width(); }
  [[nodiscard]] int ends_start(int mode) const {
    return mode_start(modes()) + 2 * shape.states() * mode;
  }

  void allocate(BufferSource& source);
  bool factor_batch(const PanelTask& task, std::span<const int> batch);
  void find_modes(const PanelTask& task, int p);

  const Simd& simd_ = simd();
};

extern template class DensePanels<AnyPanelShape>;
extern template class DensePanels<SecondOrderShape>;

}  // namespace tiba::detail
