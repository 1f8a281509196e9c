// The sizes of a panel. Those of one second-order equation are constants, since loops of two or
// three turns cost far more to set up than to run.
#pragma once

#include "numeric/simd_table.hpp"
#include "system/layout.hpp"

namespace tiba::detail {

class AnyPanelShape {
 public:
  explicit AnyPanelShape(const Layout& layout) : layout_(&layout) {}

  [[nodiscard]] int unknowns() const { return layout_->unknowns; }
  [[nodiscard]] int states() const { return layout_->states; }
  [[nodiscard]] int shared() const { return count(layout_->shared); }
  [[nodiscard]] int order(int unknown) const { return layout_->order(unknown); }
  [[nodiscard]] int first_state(int unknown) const { return layout_->first_state[unknown]; }

 private:
  const Layout* layout_;
};

struct SecondOrderShape {
  explicit SecondOrderShape(const Layout& /*layout*/) {}
  static bool fits(const Layout& layout) {
    return layout.unknowns == 1 && layout.states == 2 && layout.shared.empty();
  }

  static constexpr int unknowns() { return 1; }
  static constexpr int states() { return 2; }
  static constexpr int shared() { return 0; }
  static constexpr int order(int /*unknown*/) { return 2; }
  static constexpr int first_state(int /*unknown*/) { return 0; }
};

template <class Shape>
concept PanelShape = std::same_as<Shape, AnyPanelShape> || std::same_as<Shape, SecondOrderShape>;

int rows_of(PanelShape auto shape) { return shape.unknowns() * panel_nodes; }
int dofs_of(PanelShape auto shape) { return rows_of(shape) + shape.states(); }
int modes_of(PanelShape auto shape) { return shape.states() + shape.shared(); }
/// Where an unknown's dofs start among those of a panel.
int offset_of(PanelShape auto shape, int unknown) {
  return unknown * panel_nodes + shape.first_state(unknown);
}

/// Returns work(shape), for the most specific shape that fits.
template <class Work>
auto with_shape(const Layout& layout, const Work& work) {
  return SecondOrderShape::fits(layout) ? work(SecondOrderShape(layout))
                                        : work(AnyPanelShape(layout));
}

}  // namespace tiba::detail
