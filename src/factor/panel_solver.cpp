#include "factor/panel_solver.hpp"

#include "factor/chain.hpp"
#include "factor/dense_panels.hpp"
#include "factor/sparse_panels.hpp"

namespace tiba::detail {
namespace {

/// The rows of so many equations fit in the registers.
constexpr int most_dense_equations = 2;

template <class Panels>
class PanelSolver final : public LinearSolver {
 public:
  explicit PanelSolver(int panels) : factors_(panels) {}

  void take_over(LinearSolver& old, const KeptCells& kept) override {
    for (const auto& [now, before] : kept) {
      factors_.panels[now] = std::move(static_cast<PanelSolver&>(old).factors_.panels[before]);
    }
  }

  void forget_factors() override {
    for (auto& panel : factors_.panels) {
      panel.revision = stale;
    }
  }

  void factor(const System& system, const Scales& scales) override {
    const Layout& layout = system.layout();
    states_ = layout.states;
    modes_ = states_ + count(layout.shared);
    Small<const Row*, 4> borders;
    for (const Row& condition : system.scalars.conditions) {
      borders.push_back(&condition);
    }
    shared_scales_.assign(scales.begin() + layout.unknowns, scales.end());
    for (int s = layout.free_parameters; s < count(layout.shared); ++s) {
      borders.push_back(&system.scalars.gradients[layout.shared[s]]);
      const double scale = dot(borders.back()->reach.data(), scales.data(), layout.unknowns);
      shared_scales_.push_back(scale > 0 ? scale : 1);
    }
    const PanelTask task{system,
                         {scales.data(), static_cast<std::size_t>(layout.unknowns)},
                         {shared_scales_.data(), shared_scales_.size()},
                         {borders.data(), borders.size()}};
    had_zero_pivot = !factors_.factor(task);
    chain_.reset(system.grid.cell_count(), states_, modes_ - states_,
                 static_cast<int>(std::count_if(borders.begin(), borders.end(), is_far)));
    add_joints(system);
    borders_.resize(borders.size(), boost::container::default_init);
    for (int r = 0; r < count(borders); ++r) {
      add_border(task, r);
      borders_[r].assign(*borders[r], 1);
    }
    had_zero_pivot = !chain_.factor() || had_zero_pivot;
  }

  void solve(const System& system, const Vector& right_side, Vector& out) const override {
    const Grid& grid = system.grid;
    out.assign(system.size(), 0.0);
    Small<double, 64> work(system.cell_rows(), boost::container::default_init);
    for (int p = 0; p < grid.cell_count(); ++p) {
      std::copy_n(&right_side[system.equation_row(p, 0)], work.size(), work.data());
      factors_.solve(p, work.data(), &out[grid.offset(p, 0)]);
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
      factors_.add_modes(p, amounts + p * states_, shared, &out[grid.offset(p, 0)]);
    }
    for (int s = 0; s < system.layout().free_parameters; ++s) {
      out[grid.function_dofs() + s] = shared[s] * shared_scales_[s];
    }
  }

  [[nodiscard]] int determinant_sign() const override {
    int sign = chain_.determinant_sign();
    for (int p = 0; p < count(factors_.panels); ++p) {
      sign *= factors_.pivot_sign(p);
    }
    return sign;
  }

 private:
  static bool is_far(const Row* row) {
    return !row->cells.empty() && row->cells.back() > row->cells.front() + 1;
  }

  void add_joints(const System& system) {
    system.for_each_joint([&](int p, const Slot& slot) {
      chain_.add_row(p, false);
      const int state = system.layout().first_state[slot.unknown] + slot.order;
      const ModeEnds before = factors_.ends(p);
      const ModeEnds after = factors_.ends(p + 1);
      double* const entries = chain_.entries(p);
      for (int m = 0; m < states_; ++m) {
        entries[m] = before.at(m, state, 1);
        entries[states_ + m] = -after.at(m, state, 0);
      }
      for (int m = states_; m < modes_; ++m) {
        chain_.shared_entries()[m - states_] = before.at(m, state, 1) - after.at(m, state, 0);
      }
    });
  }

  void add_border(const PanelTask& task, int r) {
    const Row& row = *task.borders[r];
    const int parameters = task.system.layout().free_parameters;
    chain_.add_row(row.cells.empty() ? task.system.grid.cell_count() - 1 : row.cells.front(),
                   is_far(&row));
    double* const shared_entries = chain_.shared_entries();
    Small<double, 64> products(modes_, boost::container::default_init);
    for (int i = 0; i < count(row.cells); ++i) {
      factors_.row_times_modes(task, r, i, products.data());
      add_scaled(chain_.entries(row.cells[i]), 1, products.data(), states_);
      add_scaled(shared_entries, 1, products.data() + states_, modes_ - states_);
    }
    for (int s = 0; s < parameters; ++s) {
      shared_entries[s] += row.by_parameter[s] * shared_scales_[s];
    }
    if (const int own = r - count(task.system.scalars.conditions); own >= 0) {
      shared_entries[parameters + own] -= shared_scales_[parameters + own];
    }
  }

  int states_ = 0;
  int modes_ = 0;
  Panels factors_;
  Small<double, 2> shared_scales_;
  Small<Row, 2> borders_;  // as they were when factorized
  Chain chain_;
};

}  // namespace

std::unique_ptr<LinearSolver> make_panel_solver(int equations, int panels) {
  if (equations <= most_dense_equations) {
    return std::make_unique<PanelSolver<DensePanels>>(panels);
  }
  return std::make_unique<PanelSolver<SparsePanels>>(panels);
}

}  // namespace tiba::detail
