#include "factor/dense_panels.hpp"

#include "numeric/permutation.hpp"

namespace tiba::detail {

namespace {

/// With constant coefficients, panels of one width have the same factors. Rounding gives those that
/// are meant to be equal a few widths, so each is compared with this many.
constexpr int recent_panels = 3;

}  // namespace

template <PanelShape Shape>
void DensePanels<Shape>::allocate(BufferSource& source) {
  BufferPool pool(source,
                  std::count_if(panels.begin(), panels.end(),
                                [](const Factors& panel) { return !panel.numbers; }),
                  ends_start(modes()));
  for (Factors& panel : panels) {
    if (!panel.numbers) {
      panel.numbers = pool.take();
      panel.pivot_order.resize(width(), boost::container::default_init);
    }
  }
}

template <PanelShape Shape>
void DensePanels<Shape>::find_modes(const PanelTask& task, int p) {
  double* const matrix = panels[p].numbers.data();
  const int* const order = panels[p].pivot_order.data();
  double* const inverse = matrix + pivots_start();
  static_assert(most_dense_equations == 2);
  const auto scale_of = [this, first = task.scales.front(), last = task.scales.back()](int dof) {
    return shape.unknowns() == 1 || dof < offset_of(shape, 1) ? first : last;
  };
  for (int k = 0; k < rows(); ++k) {
    inverse[k] *= scale_of(order[k]);
  }
  for (int m = 0; m < shape.states(); ++m) {
    const int free = order[rows() + m];
    double* __restrict const dofs = matrix + mode_start(m);
    for (int other = rows(); other < width(); ++other) {
      dofs[order[other]] = 0;
    }
    dofs[free] = scale_of(free);
    for (int k = 0; k < rows(); ++k) {
      dofs[order[k]] = -matrix[(rows() + m) * rows() + k] * inverse[k];
    }
  }
  for (int s = 0; s < shape.shared(); ++s) {
    Small<double, 64> forcing(rows());
    for (int i = 0; i < shape.unknowns(); ++i) {
      add_scaled(&forcing[static_cast<std::size_t>(i) * panel_nodes], -task.shared_scales[s],
                 task.system.partial(p, i, shape.states() + shape.unknowns() + s), panel_nodes);
    }
    double* const dofs = matrix + mode_start(shape.states() + s);
    std::fill_n(dofs, width(), 0.0);
    solve(p, forcing.data(), dofs);
  }
}

template <PanelShape Shape>
bool DensePanels<Shape>::factor_batch(const PanelTask& task, std::span<const int> batch) {
  const Grid& grid = task.system.grid;
  std::array<Elimination, elimination_batch> jobs;
  for (int k = 0; k < count(batch); ++k) {
    double* const matrix = panels[batch[k]].numbers.data();
    jobs[k] = {matrix, panels[batch[k]].pivot_order.data(), matrix + pivots_start()};
    for (int j = 0; j < shape.unknowns(); ++j) {
      for (int i = 0; i < shape.unknowns(); ++i) {
        assemble_block(shape, task, batch[k], i, j,
                       matrix + offset_of(shape, j) * rows() + i * panel_nodes, rows());
      }
    }
  }
  const bool regular = simd_.eliminate(jobs.data(), count(batch), rows(), width());
  for (const int p : batch) {
    find_modes(task, p);
  }
  for (const int p : batch) {
    for (int m = 0; m < modes(); ++m) {
      Grid::at_ends(shape, grid.cells[p], numbers(p) + mode_start(m),
                    panels[p].numbers.data() + ends_start(m));
    }
    panels[p].revision = lasting_revision(task.system, p);
  }
  return regular;
}

template <PanelShape Shape>
int DensePanels<Shape>::pivot_sign(int p) const {
  return permutation_sign({panels[p].pivot_order.begin(), panels[p].pivot_order.end()}) *
         product_sign(numbers(p) + pivots_start(), rows());
}

template <PanelShape Shape>
bool DensePanels<Shape>::factor(const PanelTask& task) {
  const System& system = task.system;
  allocate(system.layout().storage);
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
    std::copy_n(numbers(from), ends_start(modes()), panels[to].numbers.data());
    std::copy_n(panels[from].pivot_order.data(), width(), panels[to].pivot_order.data());
    panels[to].revision = lasting_revision(system, to);
  }
  return regular;
}

template class DensePanels<AnyPanelShape>;
template class DensePanels<SecondOrderShape>;

}  // namespace tiba::detail
