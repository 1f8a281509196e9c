// Eliminates each panel of a system by its coupling. The modes are never stored: only what the
// joints and the borders read of them is. The members are those of factor/panel_modes.hpp.
#pragma once

#include "factor/block_lu.hpp"

namespace tiba::detail {

class SparsePanels {
 public:
  struct Factors {
    BlockLu lu;
    Vector scales;  // of the unknowns, when it was factorized
    /// Rows of every mode's value: for each state at each end, and for each border that reads the
    /// panel.
    Vector ends;
    Vector products;
    std::vector<int> borders;
    int revision = stale;
  };

  SparsePanels(const Layout& layout, int count) : shape(layout), panels(count) {}

  bool factor(const PanelTask& task);
  void solve(int p, const double* right_side, double* dofs) const;
  void add_modes(int p, const double* own, const double* shared, double* dofs) const;
  [[nodiscard]] ModeEnds ends(int p) const { return {panels[p].ends.data(), 1, row_length()}; }
  void row_times_modes(const PanelTask& task, int row, int i, double* out) const;
  [[nodiscard]] int pivot_sign(int p) const { return panels[p].lu.pivot_sign(); }

  AnyPanelShape shape;
  std::vector<Factors> panels;

 private:
  /// The modes are found panel_nodes at a time.
  [[nodiscard]] int row_length() const {
    return (modes_ + panel_nodes - 1) / panel_nodes * panel_nodes;
  }

  bool factor_panel(const PanelTask& task, int p);
  void measure_modes(const PanelTask& task, int p);
  void add_unscaled(int p, const Vector& variables, double* dofs) const;

  const Layout* layout_ = nullptr;
  int dofs_ = 0;
  int modes_ = 0;
  std::vector<Small<int, 16>> coupled_;
  std::vector<int> order_;
  int ordered_couplings_ = -1;  // how many there were when that order was chosen
  SparseColumns work_;
};

}  // namespace tiba::detail
