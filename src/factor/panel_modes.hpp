// What the two ways of eliminating a panel share.
//
// A panel's equations leave as many dofs free as there are states. Its modes are a homogeneous
// solution for each of those, then the response to each shared scalar. Each way is a class with:
//
//   shape                         the sizes of a panel
//   factor(task)                  eliminates the panels that have changed; false at a zero pivot
//   solve(p, right_side, dofs)    the solution whose free dofs are zero, in dofs that were zero
//   add_modes(p, own, shared, dofs)  adds the modes in these amounts
//   ends(p)                       where each state's values at each end are, for every mode
//   row_times_modes(task, row, i, out)  a border's product with each mode of the i-th of its cells
//   pivot_sign(p)                 that of the determinant of the pivots, with the free dofs last
#pragma once

#include "system/system.hpp"

namespace tiba::detail {

struct PanelTask {
  const System& system;
  std::span<const double> scales;  // of the unknowns
  std::span<const double> shared_scales;
  /// The conditions, then the definitions of the shared functionals.
  std::span<const Row* const> borders;
};

/// The values of a panel's modes at its ends.
struct ModeEnds {
  const double* values;
  int mode_stride;
  int end_stride;

  [[nodiscard]] double at(int mode, int state, int end) const {
    return values[mode * mode_stride + (2 * state + end) * end_stride];
  }
};

/// In place of the revision of a system's cell, for factors that belong to none.
inline constexpr int stale = -1;

/// The revision to note for fresh factors. The responses to shared scalars depend on scales that
/// may change.
inline int lasting_revision(const System& system, int p) {
  return system.layout().shared.empty() ? system.revision(p) : stale;
}

/// Writes the derivatives of one equation by the scaled dofs of one unknown, by columns.
void assemble_block(PanelShape auto shape, const PanelTask& task, int p, int equation, int unknown,
                    double* out, int stride) {
  const Cell& cell = task.system.grid.cells[p];
  const int order = shape.order(unknown);
  const double stretch = cell.stretch(1);
  std::array<const double*, max_order + 1> weights;
  std::array<double, max_order + 1> factors;
  double factor = task.scales[unknown];
  for (int depth = order; depth >= 0; --depth, factor *= stretch) {
    weights[depth] =
        task.system.partial(p, equation, shape.first_state(unknown) + unknown + order - depth);
    factors[depth] = factor;
  }
  simd().assemble(order, cell.panel().node_matrices(), weights.data(), factors.data(), out, stride);
}

}  // namespace tiba::detail
