#include "step/iterate.hpp"

#include "factor/dense_solver.hpp"
#include "factor/panel_solver.hpp"
#include "step/couplings.hpp"
#include "system/conversion.hpp"
#include "system/nested.hpp"
#include "system/regrid.hpp"
#include "system/singular_end.hpp"

namespace tiba::detail {
namespace {

/// A term this small beside the others in a relation is a few hundred of their roundings.
constexpr double lost_in_rounding = 1e-13;

/// Work is counted in evaluations of a panel. Any evaluation has an overhead of a few.
constexpr double evaluation_overhead = 2;
/// With integrals, each node integrates over every panel, and over several more pieces beside it.
constexpr double work_per_integral = 2 * panel_nodes;
constexpr double graded_pieces = 8;

std::unique_ptr<LinearSolver> solver_for_panels(const Grid& grid) {
  return grid.layout->has_integrals ? make_dense_solver()
                                    : make_panel_solver(*grid.layout, grid.cell_count());
}

/// Without `values`, it starts from the old dofs. A linear solve needs no start.
IteratePointer continued_on(Grid grid, const Iterate& old, const Profile* values = nullptr) {
  auto next = make_iterate(std::move(grid));
  next->system.continuation_factor = old.system.continuation_factor;
  next->scales = old.scales;
  if (old.layout().model.linear) {
    return next;
  }
  if (values != nullptr) {
    next->dofs = to_dofs(next->grid(), *values);
  } else if (is_nested(next->grid(), old.grid())) {
    next->dofs = nested_dofs(next->grid(), old.grid(), old.dofs);
  } else {
    next->dofs = to_dofs(next->grid(), to_profile(old.grid(), old.dofs, true));
  }
  return next;
}

}  // namespace

Scales magnitudes(const Grid& grid, const Vector& dofs) {
  const Layout& layout = *grid.layout;
  if (grid.is_uniform()) {
    // The margins do not count.
    const Cell& whole = grid.cells.front();
    const int margin =
        static_cast<int>((grid.domain.from - whole.left) / whole.half_width() * grid.nodes / 2);
    Vector values(grid.nodes);
    grid.at_nodes(0, layout.slots.front(), dofs, values.data());
    return {largest(&values[margin], grid.nodes - 2 * margin)};
  }
  Scales sizes;
  with_shape(layout, [&](auto shape) {
    const auto largest_product = simd().largest_product;
    for (int j = 0; j < shape.unknowns(); ++j) {
      const int order = shape.order(j);
      const double* own = dofs.data() + offset_of(shape, j);
      double size = 0;
      for (const Cell& cell : grid.cells) {
        size = std::max(size,
                        largest_product(cell.panel().node_matrix(order), panel_nodes + order, own));
        own += dofs_of(shape);
      }
      sizes.push_back(size);
    }
  });
  for (int p = grid.function_dofs(); p < grid.size(); ++p) {
    sizes.push_back(std::abs(dofs[p]));
  }
  share_sizes(layout.model, sizes.data(), count(sizes));
  return sizes;
}

Iterate::Iterate(Grid grid, std::unique_ptr<LinearSolver> chosen)
    : system(std::move(grid)),
      solver(chosen ? std::move(chosen) : solver_for_panels(system.grid)),
      scales(layout().unknowns + layout().free_parameters, 1.0),
      vanishes(scales.size(), false) {}

Fault Iterate::evaluate(FiniteProblem& problem, const Vector* at) {
  const double cells = static_cast<double>(system.size()) / grid().nodes;
  problem.effort.work += layout().has_integrals
                             ? work_per_integral * cells * (cells + graded_pieces)
                             : cells + evaluation_overhead;
  const Fault fault = system.evaluate(at);
  if (!fault) {
    pin_axis_spikes(system, at);
  }
  const bool crossed =
      !fault && !problem.pole_sides.empty() && problem.pole_sides != system.pole_sides;
  return crossed ? Fault{.kind = Fault::Kind::across_pole} : fault;
}

void Iterate::measure() {
  sizes = magnitudes(grid(), dofs);
  for (int j = 0; j < count(sizes); ++j) {
    scales[j] = sizes[j] > near_underflow && std::isfinite(sizes[j]) ? sizes[j] : scales[j];
    scales[j] = j < count(least_scales) ? std::max(scales[j], least_scales[j]) : scales[j];
  }
  const Model& model = layout().model;
  if (partner(model, 0) + 1 == count(sizes) || system.residual.empty()) {
    return;
  }
  // Start with everything vanishing, and clear what stands out beside what has been cleared.
  const Couplings couplings(system, dofs, sizes);
  Scales matters(sizes.size());
  const auto natural_size_of = [&](int j, const Small<bool, 4>& left_out) {
    const double own = couplings.natural_size(j, matters, left_out);
    const int other = partner(model, j);
    return other == j ? own : std::min(own, couplings.natural_size(other, matters, left_out));
  };
  std::fill(vanishes.begin(), vanishes.end(), true);
  for (bool changed = true; changed;) {
    changed = false;
    for (int j = 0; j < count(sizes); ++j) {
      if (vanishes[j] && sizes[j] > lost_in_rounding * natural_size_of(j, vanishes)) {
        vanishes[j] = vanishes[partner(model, j)] = false;
        changed = true;
      }
    }
  }
  // What only other vanishing unknowns drive takes its size from theirs.
  Small<bool, 4> unsized = vanishes;
  for (bool changed = true; changed;) {
    changed = false;
    for (int j = 0; j < count(sizes); ++j) {
      const double natural = unsized[j] ? natural_size_of(j, unsized) : unbounded;
      if (std::isfinite(natural) && sizes[j] <= lost_in_rounding * natural) {
        for (const int part : {j, partner(model, j)}) {
          scales[part] = matters[part] = natural;
          unsized[part] = false;
        }
        changed = true;
      }
    }
  }
  for (int j = 0; j < count(sizes); ++j) {
    vanishes[j] = vanishes[j] && !unsized[j];
  }
}

Scales Iterate::moves_of(const Vector& change) const {
  return all_finite(change) ? magnitudes(grid(), change) : Scales(scales.size(), unbounded);
}

double Iterate::norm_of(const Scales& moves) const {
  double worst = 0;
  for (int j = 0; j < count(moves); ++j) {
    worst = std::max(worst, moves[j] / scales[j]);
  }
  return worst;
}

IteratePointer make_iterate(Grid grid) {
  BufferSource& storage = grid.layout->storage;
  return IteratePointer(new (storage) Iterate(std::move(grid)));
}

IteratePointer iterate_from(const FiniteProblem& problem, const Profile& profile,
                            const Vector& edges) {
  auto iterate = make_iterate(Grid(problem.layout, edges));
  iterate->dofs = to_dofs(iterate->grid(), profile);
  return iterate;
}

IteratePointer copied_to(const Iterate& old, const Profile& values, const Vector& edges) {
  return continued_on(regrid(old.system, edges, nullptr), old, &values);
}

IteratePointer copied_to(const Iterate& old, const Vector& edges) {
  return continued_on(regrid(old.system, edges, nullptr), old);
}

IteratePointer moved_to(IteratePointer old, const Vector& edges) {
  KeptCells kept;
  IteratePointer next = continued_on(regrid(old->system, edges, &kept), *old);
  next->system.take_over(old->system, kept);
  next->solver->take_over(*old->solver, kept);
  return next;
}

}  // namespace tiba::detail
