#include "factor/panel_solver.hpp"

#include "factor/chain.hpp"
#include "factor/dense_panels.hpp"
#include "factor/sparse_panels.hpp"

namespace tiba::detail {
namespace {

template <class Panels>
class PanelSolver final : public LinearSolver, public InBuffer {
 public:
  PanelSolver(const Layout& layout, int panels) : factors_(layout, panels) {}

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
    const auto shape = factors_.shape;
    Small<const Row*, 4> borders;
    for (const Row& condition : system.scalars.conditions) {
      borders.push_back(&condition);
    }
    shared_scales_.clear();
    for (int s = 0; s < shape.shared(); ++s) {
      if (s < layout.free_parameters) {
        shared_scales_.push_back(scales[shape.unknowns() + s]);
        continue;
      }
      borders.push_back(&system.scalars.gradients[layout.shared[s]]);
      const double scale = dot(borders.back()->reach.data(), scales.data(), shape.unknowns());
      shared_scales_.push_back(scale > 0 ? scale : 1);
    }
    const PanelTask task{system,
                         {scales.data(), static_cast<std::size_t>(shape.unknowns())},
                         {shared_scales_.data(), shared_scales_.size()},
                         {borders.data(), borders.size()}};
    had_zero_pivot = !factors_.factor(task);
    chain_.reset(system.grid.cell_count(), shape.states(), shape.shared(),
                 static_cast<int>(std::count_if(borders.begin(), borders.end(), is_far)));
    add_joints(system);
    pieces_.clear();
    weights_.clear();
    for (int r = 0; r < count(borders); ++r) {
      add_border(task, r);
    }
    border_count_ = count(borders);
    had_zero_pivot = !chain_.factor() || had_zero_pivot;
  }

  void solve(const System& system, const Vector& right_side, Vector& out) const override {
    const auto shape = factors_.shape;
    const int cells = system.grid.cell_count();
    out.assign(system.size(), 0.0);
    for (int p = 0; p < cells; ++p) {
      factors_.solve(p, &right_side[p * rows_of(shape)], &out[p * dofs_of(shape)]);
    }

    Small<double, 64> work(2 * chain_.solution_size(), boost::container::default_init);
    double* defect = work.data();
    system.for_each_joint(shape, out, [&](int row, double left, double right) {
      *defect++ = right_side[row] - left + right;
    });
    const double* weights = weights_.data();
    auto piece = pieces_.begin();
    for (int r = 0; r < border_count_; ++r) {
      double sum = 0;
      for (; piece != pieces_.end() && piece->border == r; weights += piece++->size) {
        sum += dot(weights, &out[piece->first_dof], width_of(piece->size));
      }
      const bool is_condition = r < count(system.scalars.conditions);
      *defect++ = (is_condition ? right_side[system.condition_row(r)] : 0.0) - sum;
    }
    double* const amounts = work.data() + chain_.solution_size();
    chain_.solve(work.data(), amounts);

    const double* const shared = amounts + (cells + 1) * shape.states();
    for (int p = 0; p < cells; ++p) {
      factors_.add_modes(p, amounts + p * shape.states(), shared, &out[p * dofs_of(shape)]);
    }
    for (int s = 0; s < std::min(shape.shared(), system.layout().free_parameters); ++s) {
      out[cells * dofs_of(shape) + s] = shared[s] * shared_scales_[s];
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

  /// A row's own width, as a constant where the shape makes it one.
  [[nodiscard]] int width_of(int own) const {
    return factors_.shape.unknowns() == 1 ? dofs_of(factors_.shape) : own;
  }

  void add_joints(const System& system) {
    const auto shape = factors_.shape;
    const int states = shape.states();
    for (int p = 0; p + 1 < system.grid.cell_count(); ++p) {
      const ModeEnds before = factors_.ends(p);
      const ModeEnds after = factors_.ends(p + 1);
      for (int j = 0; j < shape.unknowns(); ++j) {
        for (int k = 0; k < shape.order(j) && system.is_joined(p, j); ++k) {
          const int state = shape.first_state(j) + k;
          double* const entries = chain_.add_row(p, false);
          for (int m = 0; m < states; ++m) {
            entries[m] = before.at(m, state, 1);
            entries[states + m] = -after.at(m, state, 0);
          }
          for (int m = states; m < modes_of(shape); ++m) {
            entries[states + m] = before.at(m, state, 1) - after.at(m, state, 0);
          }
        }
      }
    }
  }

  void add_border(const PanelTask& task, int r) {
    const auto shape = factors_.shape;
    const Row& row = *task.borders[r];
    const int parameters = std::min(shape.shared(), task.system.layout().free_parameters);
    const int first = row.cells.empty() ? task.system.grid.cell_count() - 1 : row.cells.front();
    double* const shared_entries = chain_.add_row(first, is_far(&row)) + 2 * shape.states();
    Small<double, 64> products(modes_of(shape), boost::container::default_init);
    for (int i = 0; i < count(row.cells); ++i) {
      factors_.row_times_modes(task, r, i, products.data());
      add_scaled(chain_.entries(row.cells[i]), 1, products.data(), shape.states());
      add_scaled(shared_entries, 1, products.data() + shape.states(), shape.shared());
      pieces_.push_back({r, row.cells[i] * dofs_of(shape) + row.first_dof, row.width});
    }
    weights_.insert(weights_.end(), row.weights.data(), row.weights.data() + row.weights.size());
    for (int s = 0; s < parameters; ++s) {
      shared_entries[s] += row.by_parameter[s] * shared_scales_[s];
    }
    if (const int own = r - count(task.system.scalars.conditions); own >= 0) {
      shared_entries[parameters + own] -= shared_scales_[parameters + own];
    }
  }

  /// The part of a border that reads one panel.
  struct Piece {
    int border;
    int first_dof;
    int size;
  };

  Panels factors_;
  Small<double, 2> shared_scales_;
  // The borders, as they were when factorized.
  int border_count_ = 0;
  Small<Piece, 4> pieces_;
  Small<double, 80> weights_;
  Chain chain_;
};

template <class Panels>
std::unique_ptr<LinearSolver> make_solver(const Layout& layout, int panels) {
  return std::unique_ptr<LinearSolver>(new (layout.storage) PanelSolver<Panels>(layout, panels));
}

}  // namespace

std::unique_ptr<LinearSolver> make_panel_solver(const Layout& layout, int panels) {
  if (layout.unknowns > most_dense_equations) {
    return make_solver<SparsePanels>(layout, panels);
  }
  return with_shape(
      layout, [&]<class Shape>(Shape) { return make_solver<DensePanels<Shape>>(layout, panels); });
}

}  // namespace tiba::detail
