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
    allocate(system.grid.cells);
    Small<int, elimination_batch> batch;
    for (int p = 0; p < system.grid.cell_count(); ++p) {
      if (!system.grid.cells[p].factored) {
        batch.push_back(p);
      }
      if (count(batch) == elimination_batch ||
          (!batch.empty() && p + 1 == system.grid.cell_count())) {
        factor_panels(system, {batch.data(), batch.size()});
        batch.clear();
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
    system.for_each_joint(out, [&](int row, double left, double right) {
      *defect++ = right_side[row] - left + right;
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
  [[nodiscard]] double* end_states(const Cell& cell, int index) const {
    return mode(cell, modes_) + 2 * states_ * index;
  }

  void allocate(std::vector<Cell>& cells) const {
    BufferPool pool(
        std::count_if(cells.begin(), cells.end(), [](const Cell& cell) { return !cell.factors; }),
        rows_ * (dofs_ + 1) + modes_ * (dofs_ + 2 * states_));
    for (Cell& cell : cells) {
      if (!cell.factors) {
        cell.factors = pool.take();
        cell.pivot_order.resize(dofs_, boost::container::default_init);
      }
    }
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
    simd_.substitute(cell.factors.data(), rows_, right_side);
    const double* const inverse = inverse_pivots(cell);
    for (int k = 0; k < rows_; ++k) {
      dofs[order[k]] = right_side[k] * inverse[k];
    }
  }

  void assemble(const System& system, int p, double* matrix) const {
    const Layout& layout = system.layout();
    const Cell& cell = system.grid.cells[p];
    const double stretch = cell.stretch(1);
    std::array<const double*, max_order + 1> matrices;
    std::array<const double*, max_order + 1> weights;
    std::array<double, max_order + 1> factors;
    for (int j = 0; j < layout.unknowns; ++j) {
      const int order = layout.order(j);
      const int first = system.grid.offset(j);
      for (int i = 0; i < layout.unknowns; ++i) {
        double factor = column_scales_[first];
        for (int depth = order; depth >= 0; --depth, factor *= stretch) {
          matrices[depth] = cell.panel().node_matrix(depth);
          weights[depth] = system.partial(p, i, layout.slot(j, order - depth));
          factors[depth] = factor;
        }
        simd_.assemble(order, matrices.data(), weights.data(), factors.data(),
                       matrix + first * rows_ + i * panel_nodes, rows_);
      }
    }
  }

  void factor_panels(System& system, std::span<const int> panels) {
    std::array<Elimination, elimination_batch> jobs;
    for (int i = 0; i < count(panels); ++i) {
      Cell& cell = system.grid.cells[panels[i]];
      jobs[i] = {cell.factors.data(), cell.pivot_order.data(), inverse_pivots(cell)};
      assemble(system, panels[i], jobs[i].matrix);
    }
    had_zero_pivot = !simd_.eliminate(jobs.data(), count(panels), rows_, dofs_) || had_zero_pivot;
    for (const int p : panels) {
      find_modes(system, p);
    }
    for (const int p : panels) {
      const Cell& cell = system.grid.cells[p];
      for (int m = 0; m < modes_; ++m) {
        system.grid.at_ends(cell, mode(cell, m), end_states(cell, m));
      }
      // The responses to shared scalars depend on scales that may change.
      system.grid.cells[p].factored = system.layout().shared.empty();
    }
  }

  void find_modes(const System& system, int p) const {
    const Layout& layout = system.layout();
    const Cell& cell = system.grid.cells[p];
    const double* const matrix = cell.factors.data();
    const int* const order = cell.pivot_order.data();
    double* const inverse = inverse_pivots(cell);
    for (int k = 0; k < rows_; ++k) {
      inverse[k] *= column_scales_[order[k]];
    }
    for (int m = 0; m < states_; ++m) {
      const int free = order[rows_ + m];
      double* const dofs = mode(cell, m);
      for (int other = rows_; other < dofs_; ++other) {
        dofs[order[other]] = 0;
      }
      dofs[free] = column_scales_[free];
      for (int k = 0; k < rows_; ++k) {
        dofs[order[k]] = -matrix[(rows_ + m) * rows_ + k] * inverse[k];
      }
    }
    for (int s = 0; s < count(layout.shared); ++s) {
      Small<double, 64> forcing(rows_);
      for (int i = 0; i < layout.unknowns; ++i) {
        add_scaled(&forcing[static_cast<std::size_t>(i) * panel_nodes], -shared_scales_[s],
                   system.partial(p, i, count(layout.slots) + s), panel_nodes);
      }
      std::fill_n(mode(cell, states_ + s), dofs_, 0.0);
      solve_panel(cell, forcing.data(), mode(cell, states_ + s));
    }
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
      const int state = layout.first_state[slot.unknown] + slot.order;
      double* const entries = chain_.entries(p);
      for (int m = 0; m < modes_; ++m) {
        const double left = end_states(grid.cells[p], m)[2 * state + 1];
        const double right = end_states(grid.cells[p + 1], m)[2 * state];
        if (m < states_) {
          entries[m] = left;
          entries[states_ + m] = -right;
        } else {
          chain_.shared_entries()[m - states_] = left - right;
        }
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

std::unique_ptr<LinearSolver> make_panel_solver() {
  return std::make_unique_for_overwrite<PanelSolver>();
}

}  // namespace tiba::detail
