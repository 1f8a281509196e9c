#include "factor/panel_solver.hpp"

#include "factor/chain.hpp"

namespace tiba::detail {
namespace {

struct PanelFactors {
  static constexpr int stale = -1;

  /// The eliminated matrix, the inverse pivots, the dofs of each mode (a homogeneous solution, or
  /// the response to a shared scalar), and the modes' states at both ends.
  Buffer numbers;
  Small<int, 20> pivot_order;
  int revision = stale;  // of the system's cell
};

class PanelSolver final : public LinearSolver {
 public:
  explicit PanelSolver(int panels) : panels_(panels, boost::container::default_init) {}

  void take_over(LinearSolver& old, const KeptCells& kept) override {
    for (const auto& [now, before] : kept) {
      panels_[now] = std::move(static_cast<PanelSolver&>(old).panels_[before]);
    }
  }

  void forget_factors() override {
    for (PanelFactors& panel : panels_) {
      panel.revision = PanelFactors::stale;
    }
  }

  void factor(const System& system, const Scales& scales) override {
    const Layout& layout = system.layout();
    rows_ = system.cell_rows();
    dofs_ = system.grid.cell_dofs;
    states_ = layout.states;
    modes_ = states_ + count(layout.shared);
    set_scales(system, scales);
    had_zero_pivot = false;
    allocate();
    Small<int, elimination_batch> batch;
    for (int p = 0; p < system.grid.cell_count(); ++p) {
      if (panels_[p].revision != system.revision(p)) {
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
      solve_panel(p, work.data(), &out[grid.offset(p, 0)]);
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
                   numbers(p) + mode_start(m), dofs_);
      }
    }
    for (int s = 0; s < system.layout().free_parameters; ++s) {
      out[grid.function_dofs() + s] = shared[s] * shared_scales_[s];
    }
  }

 private:
  [[nodiscard]] const double* numbers(int p) const { return panels_[p].numbers.data(); }
  double* writable_numbers(int p) { return panels_[p].numbers.data(); }
  [[nodiscard]] int pivots_start() const { return rows_ * dofs_; }
  [[nodiscard]] int mode_start(int mode) const { return pivots_start() + rows_ + mode * dofs_; }
  [[nodiscard]] int ends_start(int mode) const { return mode_start(modes_) + 2 * states_ * mode; }

  void allocate() {
    BufferPool pool(std::count_if(panels_.begin(), panels_.end(),
                                  [](const PanelFactors& panel) { return !panel.numbers; }),
                    ends_start(modes_));
    for (PanelFactors& panel : panels_) {
      if (!panel.numbers) {
        panel.numbers = pool.take();
        panel.pivot_order.resize(dofs_, boost::container::default_init);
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
  void solve_panel(int p, double* right_side, double* dofs) const {
    const int* const order = panels_[p].pivot_order.data();
    simd_.substitute(numbers(p), rows_, right_side);
    const double* const inverse = numbers(p) + pivots_start();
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

  void factor_panels(const System& system, std::span<const int> panels) {
    std::array<Elimination, elimination_batch> jobs;
    for (int i = 0; i < count(panels); ++i) {
      double* const matrix = writable_numbers(panels[i]);
      jobs[i] = {matrix, panels_[panels[i]].pivot_order.data(), matrix + pivots_start()};
      assemble(system, panels[i], matrix);
    }
    had_zero_pivot = !simd_.eliminate(jobs.data(), count(panels), rows_, dofs_) || had_zero_pivot;
    for (const int p : panels) {
      find_modes(system, p);
    }
    for (const int p : panels) {
      for (int m = 0; m < modes_; ++m) {
        system.grid.at_ends(system.grid.cells[p], numbers(p) + mode_start(m),
                            writable_numbers(p) + ends_start(m));
      }
      // The responses to shared scalars depend on scales that may change.
      panels_[p].revision =
          system.layout().shared.empty() ? system.revision(p) : PanelFactors::stale;
    }
  }

  void find_modes(const System& system, int p) {
    const Layout& layout = system.layout();
    double* const matrix = writable_numbers(p);
    const int* const order = panels_[p].pivot_order.data();
    double* const inverse = matrix + pivots_start();
    for (int k = 0; k < rows_; ++k) {
      inverse[k] *= column_scales_[order[k]];
    }
    for (int m = 0; m < states_; ++m) {
      const int free = order[rows_ + m];
      double* const dofs = matrix + mode_start(m);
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
      double* const dofs = matrix + mode_start(states_ + s);
      std::fill_n(dofs, dofs_, 0.0);
      solve_panel(p, forcing.data(), dofs);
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
        const double left = numbers(p)[ends_start(m) + 2 * state + 1];
        const double right = numbers(p + 1)[ends_start(m) + 2 * state];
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
              dot(weights, numbers(p) + mode_start(m), dofs_);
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
  Small<PanelFactors, 4> panels_;
  Small<double, 20> column_scales_;
  Small<double, 2> shared_scales_;
  Small<Row, 2> borders_;  // the conditions, then the definitions of the shared functionals
  Chain chain_;
};

}  // namespace

std::unique_ptr<LinearSolver> make_panel_solver(int panels) {
  return std::make_unique<PanelSolver>(panels);
}

}  // namespace tiba::detail
