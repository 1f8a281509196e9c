#include "factor/sparse_panels.hpp"

#include "factor/equation_order.hpp"

namespace tiba::detail {
namespace {

/// Some rows of weights on the scaled dofs of one unknown, and where their products go.
struct Reading {
  int first_dof = 0;
  int dofs = 0;
  int rows = 1;
  std::size_t first_weight = 0;  // dof by dof
  double* first_row = nullptr;
};

class Readings {
 public:
  Readings(const Grid& grid, const Vector& scales, int row_length)
      : grid_(grid), scales_(scales), row_length_(row_length) {}

  void add_ends(const Cell& cell, double* rows) {
    for (int j = 0; j < grid_.layout->unknowns; ++j) {
      const int order = grid_.layout->order(j);
      const Reading& reading =
          add(j, 2 * order,
              rows + static_cast<std::size_t>(2 * grid_.layout->first_state[j]) * row_length_);
      for (int row = 0; row < 2 * order; ++row) {
        const double* const weights = cell.panel().end_row(order - row / 2, row % 2);
        const double factor = scales_[j] * cell.stretch(row / 2);
        for (int c = 0; c < reading.dofs - row / 2; ++c) {
          weights_[reading.first_weight + c * reading.rows + row] = factor * weights[c];
        }
      }
    }
  }

  void add_border(const Row& border, int p, double* row) {
    const auto place =
        std::lower_bound(border.cells.begin(), border.cells.end(), p) - border.cells.begin();
    for (int j = 0; j < grid_.layout->unknowns; ++j) {
      const double* const weights = border.weights_of(grid_, static_cast<int>(place), j);
      if (const int dofs = panel_nodes + grid_.layout->order(j);
          weights != nullptr && !all_zero(weights, dofs)) {
        const std::size_t first = add(j, 1, row).first_weight;
        add_scaled(&weights_[first], scales_[j], weights, dofs);
      }
    }
  }

  /// Adds the products with the modes in `variables`, from the given one on.
  void read(SparseColumns& variables, int first_mode) const {
    for (const Reading& reading : all_) {
      Small<Addend, panel_nodes + max_order> addends;
      for (int c = 0; c < reading.dofs; ++c) {
        if (variables.has(reading.first_dof + c)) {
          addends.push_back({variables[reading.first_dof + c],
                             weights_.data() + reading.first_weight + c * reading.rows});
        }
      }
      std::array<double*, 2 * max_order> sums;
      for (int row = 0; row < reading.rows; ++row) {
        sums[row] = reading.first_row + row * row_length_ + first_mode;
      }
      simd().combine(addends.data(), count(addends), 1, sums.data(),
                     addends.empty() ? 0 : reading.rows);
    }
  }

 private:
  const Reading& add(int unknown, int rows, double* first_row) {
    all_.push_back({grid_.offset(unknown), panel_nodes + grid_.layout->order(unknown), rows,
                    weights_.size(), first_row});
    weights_.resize(weights_.size() + static_cast<std::size_t>(all_.back().dofs) * rows);
    return all_.back();
  }

  const Grid& grid_;
  const Vector& scales_;
  int row_length_;
  Small<Reading, 32> all_;
  Small<double, 1024> weights_;
};

}  // namespace

bool SparsePanels::factor_panel(const PanelTask& task, int p) {
  coupled_.resize(layout_->unknowns);
  int couplings = 0;
  for (int i = 0; i < layout_->unknowns; ++i) {
    coupled_[i] = coupled_unknowns(task.system, p, i);
    couplings += count(coupled_[i]);
  }
  if (couplings > ordered_couplings_) {
    order_ = equation_order(coupled_);
    ordered_couplings_ = couplings;
  }
  panels[p].scales.assign(task.scales.begin(), task.scales.end());
  panels[p].revision = lasting_revision(task.system, p);
  panels[p].lu.reserve_like(panels[std::max(0, p - 1)].lu);
  return panels[p].lu.factor(task, p, order_, coupled_, work_);
}

void SparsePanels::measure_modes(const PanelTask& task, int p) {
  Factors& panel = panels[p];
  const Grid& grid = task.system.grid;
  const std::size_t length = row_length();
  Readings readings(grid, panel.scales, row_length());
  panel.ends.assign(2 * layout_->states * length, 0.0);
  readings.add_ends(grid.cells[p], panel.ends.data());
  panel.products.assign(panel.borders.size() * length, 0.0);
  for (int k = 0; k < count(panel.borders); ++k) {
    readings.add_border(*task.borders[panel.borders[k]], p, panel.products.data() + k * length);
  }
  work_.resize(dofs_ + count(task.shared_scales));
  for (int first = 0; first < modes_; first += panel_nodes) {
    work_.clear();
    for (int m = first; m < std::min(modes_, first + panel_nodes); ++m) {
      work_.open(panel.lu.free_variables()[m])[m - first] = 1;
    }
    panel.lu.substitute(work_);
    readings.read(work_, first);
  }
}

bool SparsePanels::factor(const PanelTask& task) {
  layout_ = &task.system.layout();
  dofs_ = task.system.grid.cell_dofs;
  modes_ = layout_->states + count(layout_->shared);
  for (Factors& panel : panels) {
    panel.borders.clear();
  }
  for (int row = 0; row < count(task.borders); ++row) {
    for (const int p : task.borders[row]->cells) {
      panels[p].borders.push_back(row);
    }
  }
  bool regular = true;
  for (int p = 0; p < count(panels); ++p) {
    const bool has_changed = panels[p].revision != task.system.revision(p);
    regular = (!has_changed || factor_panel(task, p)) && regular;
    if (has_changed || !panels[p].borders.empty()) {
      measure_modes(task, p);
    }
  }
  return regular;
}

void SparsePanels::add_unscaled(int p, const Vector& variables, double* dofs) const {
  for (int j = 0, first = 0; j < layout_->unknowns; first += panel_nodes + layout_->order(j++)) {
    add_scaled(dofs + first, panels[p].scales[j], &variables[first],
               panel_nodes + layout_->order(j));
  }
}

void SparsePanels::solve(int p, const double* right_side, double* dofs) const {
  Vector variables(dofs_ + layout_->shared.size());
  panels[p].lu.eliminate(right_side, variables.data());
  panels[p].lu.substitute(variables.data());
  add_unscaled(p, variables, dofs);
}

void SparsePanels::add_modes(int p, const double* own, const double* shared, double* dofs) const {
  Vector variables(dofs_ + layout_->shared.size());
  for (int m = 0; m < modes_; ++m) {
    variables[panels[p].lu.free_variables()[m]] =
        m < layout_->states ? own[m] : shared[m - layout_->states];
  }
  panels[p].lu.substitute(variables.data());
  add_unscaled(p, variables, dofs);
}

void SparsePanels::row_times_modes(const PanelTask& task, int row, int i, double* out) const {
  const Factors& panel = panels[task.borders[row]->cells[i]];
  const auto place =
      std::lower_bound(panel.borders.begin(), panel.borders.end(), row) - panel.borders.begin();
  std::copy_n(panel.products.data() + place * row_length(), modes_, out);
}

}  // namespace tiba::detail
