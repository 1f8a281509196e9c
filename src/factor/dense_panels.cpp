#include "factor/dense_panels.hpp"

#include "numeric/permutation.hpp"

namespace tiba::detail {

namespace {

/// With constant coefficients, panels of one width have the same factors. Rounding gives those that
/// are meant to be equal a few widths, so each is compared with this many.
constexpr int recent_panels = 3;

}  // namespace

void DensePanels::allocate() {
  BufferPool pool(std::count_if(panels.begin(), panels.end(),
                                [](const Factors& panel) { return !panel.numbers; }),
                  ends_start(modes_));
  for (Factors& panel : panels) {
    if (!panel.numbers) {
      panel.numbers = pool.take();
      panel.pivot_order.resize(dofs_, boost::container::default_init);
    }
  }
}

void DensePanels::find_modes(const PanelTask& task, int p) {
  const Layout& layout = task.system.layout();
  double* const matrix = panels[p].numbers.data();
  const int* const order = panels[p].pivot_order.data();
  double* const inverse = matrix + pivots_start();
  for (int k = 0; k < rows_; ++k) {
    inverse[k] *= column_scales_[order[k]];
  }
  for (int m = 0; m < states_; ++m) {
    const int free = order[rows_ + m];
    double* __restrict const dofs = matrix + mode_start(m);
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
      add_scaled(&forcing[static_cast<std::size_t>(i) * panel_nodes], -task.shared_scales[s],
                 task.system.partial(p, i, count(layout.slots) + s), panel_nodes);
    }
    double* const dofs = matrix + mode_start(states_ + s);
    std::fill_n(dofs, dofs_, 0.0);
    solve(p, forcing.data(), dofs);
  }
}

bool DensePanels::factor_batch(const PanelTask& task, std::span<const int> batch) {
  const Grid& grid = task.system.grid;
  std::array<Elimination, elimination_batch> jobs;
  for (int k = 0; k < count(batch); ++k) {
    double* const matrix = panels[batch[k]].numbers.data();
    jobs[k] = {matrix, panels[batch[k]].pivot_order.data(), matrix + pivots_start()};
    for (int j = 0; j < grid.layout->unknowns; ++j) {
      for (int i = 0; i < grid.layout->unknowns; ++i) {
        assemble_block(task, simd_, batch[k], i, j,
                       matrix + grid.offset(j) * rows_ + i * panel_nodes, rows_);
      }
    }
  }
  const bool regular = simd_.eliminate(jobs.data(), count(batch), rows_, dofs_);
  for (const int p : batch) {
    find_modes(task, p);
  }
  for (const int p : batch) {
    for (int m = 0; m < modes_; ++m) {
      grid.at_ends(grid.cells[p], numbers(p) + mode_start(m),
                   panels[p].numbers.data() + ends_start(m));
    }
    panels[p].revision = lasting_revision(task.system, p);
  }
  return regular;
}

int DensePanels::pivot_sign(int p) const {
  return permutation_sign({panels[p].pivot_order.begin(), panels[p].pivot_order.end()}) *
         product_sign(numbers(p) + pivots_start(), rows_);
}

bool DensePanels::factor(const PanelTask& task) {
  const System& system = task.system;
  const Layout& layout = system.layout();
  rows_ = system.cell_rows();
  dofs_ = system.grid.cell_dofs;
  states_ = layout.states;
  modes_ = states_ + count(layout.shared);
  column_scales_.resize(dofs_, boost::container::default_init);
  for (int j = 0; j < layout.unknowns; ++j) {
    std::fill_n(&column_scales_[system.grid.offset(j)], panel_nodes + layout.order(j),
                task.scales[j]);
  }
  allocate();
  bool regular = true;
  Small<int, elimination_batch> batch;
  Small<int, 16> originals;
  Small<std::pair<int, int>> copies;
  for (int p = 0; p < count(panels); ++p) {
    if (panels[p].revision != system.revision(p)) {
      const auto recent = originals.end() - std::min(count(originals), recent_panels);
      const auto original = std::find_if(
          recent, originals.end(), [&](int other) { return system.have_same_rows(p, other); });
      if (original != originals.end()) {
        copies.emplace_back(*original, p);
      } else {
        originals.push_back(p);
        batch.push_back(p);
      }
    }
    if (count(batch) == elimination_batch || (!batch.empty() && p + 1 == count(panels))) {
      regular = factor_batch(task, {batch.data(), batch.size()}) && regular;
      batch.clear();
    }
  }
  for (const auto& [from, to] : copies) {
    std::copy_n(numbers(from), ends_start(modes_), panels[to].numbers.data());
    std::copy_n(panels[from].pivot_order.data(), dofs_, panels[to].pivot_order.data());
    panels[to].revision = lasting_revision(system, to);
  }
  return regular;
}

}  // namespace tiba::detail
