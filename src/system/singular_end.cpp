#include "system/singular_end.hpp"

#include "system/frozen.hpp"

namespace tiba::detail {
namespace {

/// A power of 0.05 gives this ratio between the second and the third node from an end.
constexpr double least_rise = 1.045;

/// Of its distance from 0. Only a singularity makes so narrow a panel, whose nodes rounding
/// jumbles.
constexpr double jumbled_width = 1e-12;

/// In y'' + a y' / x, the spike's value at the end fades as a passes this. A cylinder has 1.
constexpr double least_axis_strength = 1.2;
/// Two nodes must agree on that a to within this share, or the coefficient is not like 1 / x.
constexpr double axis_agreement = 0.2;
/// A tail of the highest derivative counts as about this much of an error in the unknown.
constexpr double tail_weight = 0.03;

/// The nodes crowd towards the end, so an exponential rises less between the first two.
bool rises_like_a_power(double first, double second, double third) {
  const double rise = second / third;
  return rise > least_rise && first / second > rise;
}

int node_from(int end, int step) { return end == 0 ? step : panel_nodes - 1 - step; }

double end_point(const Layout& layout, int end) {
  return end == 0 ? layout.model.interval.from : layout.model.interval.to;
}

/// For a single equation.
bool has_singular_coefficient(const System& system, int end) {
  const int cell = system.grid.end_cell(end);
  const int order = system.layout().states;
  const double* const leading = system.partial(cell, 0, order);
  std::array<double, 3> inverse;
  for (int step = 0; step < 3; ++step) {
    if (leading[node_from(end, step)] == 0) {
      return false;
    }
    inverse[step] = 1 / leading[node_from(end, step)];
  }
  for (int k = 0; k < order; ++k) {
    const auto ratio = [&, own = system.partial(cell, 0, k)](int step) {
      return own[node_from(end, step)] * inverse[step];
    };
    if (rises_like_a_power(ratio(0), ratio(1), ratio(2))) {
      return true;
    }
  }
  return false;
}

/// Whether some equation holds the two highest derivatives of unknown j as on an axis.
bool has_axis(const System& system, int j, int end) {
  const Layout& layout = system.layout();
  const int cell = system.grid.end_cell(end);
  const int highest = layout.slot(j, layout.order(j));
  for (int i = 0; i < layout.unknowns && (layout.order(j) == 1 || layout.order(j) == 2); ++i) {
    if (!layout.reads(i, highest) || !layout.reads(i, highest - 1)) {
      continue;
    }
    const double* const leading = system.partial(cell, i, highest);
    const auto drift = [&, next = system.partial(cell, i, highest - 1)](int node) {
      return next[node] * (system.points(cell)[node] - end_point(layout, end));
    };
    const int outer = node_from(end, 0);
    // Most ends are far weaker than an axis, which this shows without a division.
    if (!(std::abs(drift(outer)) > std::abs(leading[outer]))) {
      continue;
    }
    const int inner = node_from(end, 1);
    const double strength = drift(outer) / leading[outer];
    if (strength > least_axis_strength &&
        std::abs(drift(inner) / leading[inner] - strength) < axis_agreement * strength) {
      return true;
    }
  }
  return false;
}

bool reads_at_end(const Layout& layout, int condition, int slot, int end) {
  const auto is_slot = [slot](const Source& source) {
    return source.kind == Source::Kind::slot && source.index == slot;
  };
  const auto inputs = layout.program.inputs_of(layout.kernel(layout.model.conditions[condition]));
  return std::any_of(inputs.begin(), inputs.end(), [&](const Input& input) {
    if (input.role != Role::point || input.from != end_point(layout, end)) {
      return false;
    }
    const auto sources = layout.sources_of(layout.kernel(input.operand));
    return std::any_of(sources.begin(), sources.end(), is_slot);
  });
}

/// Whether unknown j has a spike that no condition on its own slope, or flux, pins down.
bool has_loose_spike(const System& system, int j, int end) {
  const Layout& layout = system.layout();
  bool loose = has_axis(system, j, end);
  for (int c = 0; c < count(layout.model.conditions) && loose; ++c) {
    loose = !reads_at_end(layout, c, layout.slot(j, layout.order(j) - 1), end);
  }
  return loose;
}

/// Adds the tail of unknown j to each condition that reads its value at the end.
void add_tail_to_values(System& system, const Vector* dofs, int j, int end) {
  const Layout& layout = system.layout();
  const Grid& grid = system.grid;
  const int cell = grid.end_cell(end);
  const double* const series = grid.cells[cell].basis->series_matrix(0);
  for (int c = 0; c < count(system.scalars.conditions); ++c) {
    if (!reads_at_end(layout, c, layout.slot(j, 0), end)) {
      continue;
    }
    Row& row = system.scalars.writable_condition(c);
    double* const weights = row.weights_on(grid, cell, j);
    const double factor = weights[panel_nodes + layout.order(j) - 1] *
                          integer_power(tail_weight, layout.order(j) - 1);
    for (int node = 0; node < panel_nodes; ++node) {
      const double weight = factor * series[node * series_terms + panel_nodes - 1];
      weights[node] += weight;
      row.value += dofs == nullptr ? 0.0 : weight * (*dofs)[grid.offset(cell, j) + node];
    }
    system.residual[system.condition_row(c)] = row.value;
  }
}

}  // namespace

bool is_singular_end(const System& system, int end) {
  const Layout& layout = system.layout();
  if (std::isinf(end_point(layout, end))) {
    return false;
  }
  if (system.grid.cells[system.grid.end_cell(end)].half_width() <
      jumbled_width * std::abs(end_point(layout, end))) {
    return true;
  }
  if (layout.unknowns == 1) {
    return has_singular_coefficient(system, end);
  }
  std::array<Partials, 3> near;
  for (int step = 0; step < 3; ++step) {
    near[step] = solved_for_highest(
        layout, partials_at(system, system.grid.end_cell(end), node_from(end, step)));
    if (near[step].empty()) {
      return false;
    }
  }
  for (int k = 0; k < count(near[0]); ++k) {
    if (rises_like_a_power(near[0][k], near[1][k], near[2][k])) {
      return true;
    }
  }
  return false;
}

Small<int> conditions_at_end(const System& system, int end) {
  const Layout& layout = system.layout();
  Small<int> found;
  for (int c = 0; c < count(layout.model.conditions); ++c) {
    const Kernel& kernel = layout.kernel(layout.model.conditions[c]);
    for (int i = 0; i < kernel.input_count; ++i) {
      const Input& input = layout.program.inputs_of(kernel)[i];
      if (input.role == Role::point && input.from == end_point(layout, end) &&
          system.scalars.gradients[layout.sources_of(kernel)[i].index].kind ==
              Row::Kind::ordinary) {
        found.push_back(c);
        break;
      }
    }
  }
  return found;
}

void pin_axis_spikes(System& system, const Vector* dofs) {
  const Layout& layout = system.layout();
  const Grid& grid = system.grid;
  if (grid.is_uniform() || layout.free_parameters != layout.parameters) {
    return;
  }
  for (int k = 0; k < 2 * layout.unknowns; ++k) {
    const int end = k % 2;
    const int j = k / 2;
    if (!has_loose_spike(system, j, end)) {
      continue;
    }
    // In first-order form the spike is in a flux, and shows in the unknowns that it is the slope
    // of.
    for (int shown = 0; shown < layout.unknowns; ++shown) {
      if (layout.order(j) == 2 ? shown == j : shown != j && layout.order(shown) == 1) {
        add_tail_to_values(system, dofs, shown, end);
      }
    }
  }
}

}  // namespace tiba::detail
