// Each panel's equations leave as many dofs free as there are states. Pivoting chooses which, so
// the panel's homogeneous solutions stay well scaled however fast they grow. A Chain in those
// free dofs then joins the panels.
#include "system/chain.hpp"
#include "system/linear_solver.hpp"

namespace tiba::detail {
namespace {

class PanelSolver final : public LinearSolver {
 public:
  void factor(System& system, const Scales& scales) override {
    const Layout& layout = system.layout();
    rows_ = system.cell_rows();
    dofs_ = system.grid.cell_dofs;
    states_ = layout.states;
    modes_ = states_ + count(layout.shared);
    set_scales(system, scales);
    had_zero_pivot = false;
    for (int p = 0; p < system.grid.cell_count(); ++p) {
      if (!system.grid.cells[p].factored) {
        factor_panel(system, p);
      }
    }
    build_chain(system);
    had_zero_pivot = !chain_.factor() || had_zero_pivot;
  }

  void solve(const System& system, const Vector& right_side, Vector& out) const override {
    const Grid& grid = system.grid;
    out.assign(system.size(), 0.0);
    Small<double, 64> work(rows_, boost::container::default_init);
    for (int p = 0; p < grid.cell_count(); ++p) {
      std::copy_n(&right_side[system.equation_row(p, 0)], rows_, work.data());
      solve_panel(grid.cells[p], work.data(), &out[grid.offset(p, 0)]);
    }
    work.resize(2 * static_cast<std::size_t>(chain_.solution_size()),
                boost::container::default_init);
    double* defect = work.data();
    system.for_each_joint([&](int p, const Slot& slot) {
      *defect++ = right_side[system.joint_row(p, slot)] - system.at_end(p, slot, 1, out) +
                  system.at_end(p + 1, slot, 0, out);
    });
    for (int r = 0; r < count(borders_); ++r) {
      const bool is_condition = r < count(system.scalars.conditions);
      *defect++ =
          (is_condition ? right_side[system.condition_row(r)] : 0.0) - borders_[r].times(grid, out);
    }
    double* const amounts = work.data() + chain_.solution_size();
    chain_.solve(work.data(), amounts);
    const double* const shared = amounts + (grid.cell_count() + 1) * states_;
    for (int p = 0; p < grid.cell_count(); ++p) {
      for (int m = 0; m < modes_; ++m) {
        add_scaled(&out[grid.offset(p, 0)],
                   m < states_ ? amounts[p * states_ + m] : shared[m - states_],
                   mode(grid.cells[p], m), dofs_);
      }
    }
    for (int s = 0; s < system.layout().free_parameters; ++s) {
      out[grid.function_dofs() + s] = shared[s] * shared_scales_[s];
    }
  }

 private:
  // A cell's factors: the eliminated matrix, the inverse pivots, the dofs of each mode (a
  // homogeneous solution, or the response to a shared scalar), and the modes' states at both ends.
  [[nodiscard]] double* inverse_pivots(const Cell& cell) const {
    return cell.factors.data() + rows_ * dofs_;
  }
  [[nodiscard]] double* mode(const Cell& cell, int index) const {
    return inverse_pivots(cell) + rows_ + index * dofs_;
  }
  [[nodiscard]] double* end_states(const Cell& cell, int state, int end) const {
    return mode(cell, modes_) + (2 * state + end) * modes_;
  }

  void set_scales(const System& system, const Scales& scales) {
    const Layout& layout = system.layout();
    column_scales_.clear();
    for (int j = 0; j < layout.unknowns; ++j) {
      column_scales_.insert(column_scales_.end(), panel_nodes + layout.order(j), scales[j]);
    }
    shared_scales_.assign(scales.begin() + layout.unknowns, scales.end());
    for (int s = layout.free_parameters; s < count(layout.shared); ++s) {
      const Row& gradient = system.scalars.gradients[layout.shared[s]];
      const double scale = dot(gradient.reach.data(), scales.data(), layout.unknowns);
      shared_scales_.push_back(scale > 0 ? scale : 1);
    }
  }

  /// The solution whose free dofs are zero. `dofs` must be zero already.
  void solve_panel(const Cell& cell, double* right_side, double* dofs) const {
    const int* const order = cell.pivot_order.data();
    simd_.substitute(cell.factors.data(), rows_, order, right_side);
    const double* const inverse = inverse_pivots(cell);
    for (int k = 0; k < rows_; ++k) {
      dofs[order[k]] = right_side[k] * inverse[k];
    }
  }

  void factor_panel(System& system, int p) {
    const Layout& layout = system.layout();
    const Grid& grid = system.grid;
    Cell& cell = system.grid.cells[p];
    const std::size_t size = rows_ * (dofs_ + 1) + modes_ * (dofs_ + 2 * states_);
    if (!cell.factors) {
      cell.factors = Buffer(size);
      cell.pivot_order.resize(dofs_, boost::container::default_init);
    }
    double* const matrix = cell.factors.data();
    std::fill_n(matrix, size, 0.0);
    for (int index = 0; index < count(layout.slots); ++index) {
      const Slot& slot = layout.slots[index];
      const int first = grid.offset(slot.unknown);
      for (int i = 0; i < layout.unknowns; ++i) {
        if (layout.reads(i, index)) {
          simd_.add_weighted(cell.panel().node_matrix(slot.depth), panel_nodes + slot.depth,
                             system.partial(p, i, index),
                             cell.stretch(slot.order) * column_scales_[first],
                             matrix + first * rows_ + i * panel_nodes, rows_);
        }
      }
    }
    int* const order = cell.pivot_order.data();
    double* const inverse = inverse_pivots(cell);
    had_zero_pivot = !simd_.eliminate(matrix, rows_, dofs_, order, inverse) || had_zero_pivot;
    for (int k = 0; k < rows_; ++k) {
      inverse[k] *= column_scales_[order[k]];
    }
    for (int m = 0; m < states_; ++m) {
      const int free = order[rows_ + m];
      double* const dofs = mode(cell, m);
      dofs[free] = column_scales_[free];
      for (int k = 0; k < rows_; ++k) {
        dofs[order[k]] = -matrix[free * rows_ + k] * inverse[k];
      }
    }
    for (int s = 0; s < count(layout.shared); ++s) {
      Small<double, 64> forcing(rows_);
      for (int i = 0; i < layout.unknowns; ++i) {
        add_scaled(&forcing[static_cast<std::size_t>(i) * panel_nodes], -shared_scales_[s],
                   system.partial(p, i, count(layout.slots) + s), panel_nodes);
      }
      solve_panel(cell, forcing.data(), mode(cell, states_ + s));
    }
    for (const Slot& slot : layout.slots) {
      for (int end = 0; end < 2 && slot.depth > 0; ++end) {
        double* const values = end_states(cell, layout.first_state[slot.unknown] + slot.order, end);
        for (int m = 0; m < modes_; ++m) {
          values[m] = cell.stretch(slot.order) * dot(cell.panel().end_row(slot.depth, end),
                                                     mode(cell, m) + grid.offset(slot.unknown),
                                                     panel_nodes + slot.depth);
        }
      }
    }
    // The responses to shared scalars depend on scales that may change.
    cell.factored = layout.shared.empty();
  }

  void build_chain(const System& system) {
    const Layout& layout = system.layout();
    const Grid& grid = system.grid;
    const int shared = modes_ - states_;
    borders_.assign(system.scalars.conditions.begin(), system.scalars.conditions.end());
    for (int s = layout.free_parameters; s < shared; ++s) {
      borders_.push_back(system.scalars.gradients[layout.shared[s]]);
    }
    const auto is_far = [](const Row& row) {
      return !row.cells.empty() && row.cells.back() > row.cells.front() + 1;
    };
    chain_.reset(grid.cell_count(), states_, shared,
                 static_cast<int>(std::count_if(borders_.begin(), borders_.end(), is_far)));
    system.for_each_joint([&](int p, const Slot& slot) {
      chain_.add_row(p, false);
      for (const int side : {0, 1}) {
        const double* const values = end_states(
            grid.cells[p + side], layout.first_state[slot.unknown] + slot.order, 1 - side);
        add_scaled(chain_.entries(p + side), 1 - 2 * side, values, states_);
        add_scaled(chain_.shared_entries(), 1 - 2 * side, values + states_, shared);
      }
    });
    for (int r = 0; r < count(borders_); ++r) {
      const Row& row = borders_[r];
      chain_.add_row(row.cells.empty() ? grid.cell_count() - 1 : row.cells.front(), is_far(row));
      double* const shared_entries = chain_.shared_entries();
      const double* weights = row.weights.data();
      for (const int p : row.cells) {
        for (int m = 0; m < modes_; ++m) {
          (m < states_ ? chain_.entries(p)[m] : shared_entries[m - states_]) +=
              dot(weights, mode(grid.cells[p], m), dofs_);
        }
        weights += dofs_;
      }
      for (int s = 0; s < layout.free_parameters; ++s) {
        shared_entries[s] += row.by_parameter[s] * shared_scales_[s];
      }
      if (const int own = r - count(system.scalars.conditions); own >= 0) {
        shared_entries[layout.free_parameters + own] -=
            shared_scales_[layout.free_parameters + own];
      }
    }
  }

  const Simd& simd_ = simd();
  int rows_ = 0;
  int dofs_ = 0;
  int states_ = 0;
  int modes_ = 0;
  Small<double, 20> column_scales_;
  Small<double, 2> shared_scales_;
  Small<Row, 2> borders_;  // the conditions, then the definitions of the shared functionals
  Chain chain_;
};

}  // namespace

std::unique_ptr<LinearSolver> make_panel_solver() { return std::make_unique<PanelSolver>(); }

}  // namespace tiba::detail
