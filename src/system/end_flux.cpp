#include "system/end_flux.hpp"

namespace tiba::detail {
namespace {

/// A factor that vanishes at an end is sampled at these shares of the interval inside it: near
/// enough for its leading power to rule, and far enough to be told from the end.
constexpr double near_share = 1e-6;
constexpr double nearer_share = 1e-8;
/// A factor like x falls a hundredfold between the two. One that keeps 5% more is a weaker power.
constexpr double linear_fall = 0.0105;

/// The partial derivatives of a value at an end, taken this fraction of the interval inside it.
Small<double> partials_inside(const Grid& grid, const Kernel& kernel, Batch batch,
                              double fraction) {
  const double end = *batch.x;
  const double inside = end + (end == grid.domain.from ? fraction : -fraction) * grid.length();
  double value = 0;
  Small<double> partials(kernel.input_count);
  Small<double*> rows;
  for (double& partial : partials) {
    rows.push_back(&partial);
  }
  batch.x = &inside;
  batch.values = &value;
  batch.partials = rows.data();
  kernel.prepare(kernel.expression, batch);
  kernel.evaluate(kernel.expression, batch);
  return partials;
}

/// How a flux reads a slot and its twin just inside the end. A complex factor mixes the two.
std::array<double, 2> shares_of_parts(const Grid& grid, const Kernel& kernel, const Batch& batch,
                                      const Slot& slot) {
  const Layout& layout = *grid.layout;
  const int own = layout.slot(slot.unknown, slot.order);
  if (layout.twin_slot(own) == own) {
    return {1, 0};
  }
  const Small<double> near = partials_inside(grid, kernel, batch, near_share);
  std::array<double, 2> shares{};
  for (int i = 0; i < count(near); ++i) {
    const Source& source = layout.sources_of(kernel)[i];
    if (source.kind == Source::Kind::slot &&
        (source.index == own || source.index == layout.twin_slot(own))) {
      shares[source.index == own ? 0 : 1] = near[i];
    }
  }
  const double size = std::hypot(shares[0], shares[1]);
  return size > 0 ? std::array{shares[0] / size, shares[1] / size} : std::array{1.0, 0.0};
}

}  // namespace

Row::Kind kind_at_end(const Grid& grid, const Kernel& kernel, const Batch& batch) {
  const auto is_zero = [](const double* partial) { return *partial == 0; };
  const std::span partials(batch.partials, kernel.input_count);
  if (grid.is_uniform() || (*batch.x != grid.domain.from && *batch.x != grid.domain.to) ||
      std::none_of(partials.begin(), partials.end(), is_zero)) {
    return Row::Kind::ordinary;
  }
  const Small<double> near = partials_inside(grid, kernel, batch, near_share);
  if (*batch.values == 0 && std::all_of(partials.begin(), partials.end(), is_zero)) {
    return largest(near.data(), count(near)) > 0 ? Row::Kind::regularity : Row::Kind::ordinary;
  }
  // Under a factor like sqrt(x), an infinite slope leaves a finite flux.
  const Small<double> nearer = partials_inside(grid, kernel, batch, nearer_share);
  for (int i = 0; i < kernel.input_count; ++i) {
    const Source& source = grid.layout->sources_of(kernel)[i];
    if (is_zero(partials[i]) && std::abs(nearer[i]) > linear_fall * std::abs(near[i]) &&
        source.kind == Source::Kind::slot && grid.layout->slots[source.index].order > 0) {
      return Row::Kind::unknowable;
    }
  }
  return Row::Kind::ordinary;
}

void demand_regularity(const Grid& grid, const Vector* dofs, const Kernel& kernel,
                       const Batch& batch, int cell, Row& row) {
  const std::span<const Source> sources = grid.layout->sources_of(kernel);
  Slot highest{0, -1, 0};
  for (const Source& source : sources) {
    if (source.kind == Source::Kind::slot &&
        grid.layout->slots[source.index].order > highest.order) {
      highest = grid.layout->slots[source.index];
    }
  }
  const double* const series = grid.cells[cell].basis->series_matrix(0);

  // The two ends of a single panel must not ask for the same coefficient.
  const int shift = grid.cell_count() == 1 && *batch.x == grid.domain.to
                        ? grid.layout->order(highest.unknown) / 2
                        : 0;
  const int degree = panel_nodes - std::max(highest.depth, 1) - shift;
  const std::array unknowns{highest.unknown, grid.layout->twin(highest.unknown)};
  const std::array<double, 2> shares = shares_of_parts(grid, kernel, batch, highest);
  for (const int k : {0, 1}) {
    double* const weights = row.weights_on(grid, cell, unknowns[k]);
    for (int node = 0; node < panel_nodes; ++node) {
      weights[node] += shares[k] * series[node * series_terms + degree];
    }
    row.reach[unknowns[k]] += std::abs(shares[k]);
  }
  row.value = dofs == nullptr ? 0.0 : row.times(grid, *dofs);
}

}  // namespace tiba::detail
